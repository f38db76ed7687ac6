import { ckmeans } from 'simple-statistics';

/** Natural breaks of more values than this come from as many evenly spaced ranks. */
const JENKS_SAMPLE = 5000;

/** Ties collapse. A single value still makes one class. */
export function distinct(breaks: number[]): number[] {
  const edges = [...new Set(breaks)];
  return edges.length > 1 ? edges : [edges[0]!, edges[0]!];
}

function steps(count: number): number[] {
  return Array.from({ length: count + 1 }, (_, step) => step);
}

export function equalBreaks(
  min: number,
  max: number,
  classes: number,
): number[] {
  return distinct(
    steps(classes).map((step) =>
      step === classes ? max : min + ((max - min) * step) / classes,
    ),
  );
}

/** The quantiles at which classes of equal count start and end. */
export const quantileFractions = (classes: number): number[] =>
  steps(classes).map((step) => step / classes);

/** Reorders `values`. Each class starts at its least value, so the last may be that value alone. */
export function jenksBreaks(values: Float64Array, classes: number): number[] {
  const last = values.sort().length - 1;
  const sample =
    last < JENKS_SAMPLE
      ? [...values]
      : steps(JENKS_SAMPLE).map(
          (step) => values[Math.round((last * step) / JENKS_SAMPLE)]!,
        );
  const clusters = ckmeans(sample, Math.min(classes, new Set(sample).size));
  return [...new Set(clusters.map((cluster) => cluster[0]!)), values[last]!];
}

export function deviationBreaks(
  mean: number,
  deviation: number,
  classes: number,
): number[] {
  return distinct(
    steps(classes).map((step) => mean + (step - classes / 2) * deviation),
  );
}
