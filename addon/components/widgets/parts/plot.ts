/** Lines scaled into a box of 100 by 100. */
export interface Plot {
  min: number;
  max: number;
  /** SVG path data for each line. A missing value leaves a gap. */
  paths: string[];
}

/** The place of a point among `count` evenly spaced ones, from 0 to 1. */
export function placeOf(index: number, count: number): number {
  return count > 1 ? index / (count - 1) : 0.5;
}

export function plot(lines: readonly (readonly (number | null)[])[]): Plot {
  let [min, max] = [Infinity, -Infinity];
  for (const value of lines.flat()) {
    min = Math.min(min, value ?? min);
    max = Math.max(max, value ?? max);
  }
  const paths = lines.map((values) =>
    values
      .map((value, index) => {
        if (value === null) return '';
        const x = placeOf(index, values.length) * 100;
        const y = max > min ? ((max - value) / (max - min)) * 100 : 50;
        const point = `${x.toFixed(2)} ${y.toFixed(2)}`;
        // `h0` draws a dot, so that a value between two gaps still shows.
        return (values[index - 1] ?? null) === null
          ? `M${point}h0`
          : `L${point}`;
      })
      .join(''),
  );
  return { min, max, paths };
}
