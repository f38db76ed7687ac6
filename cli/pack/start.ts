import { coordinatesAt, positionOf } from '../../addon/model/dictionary';
import type { Cube } from '../../readers/cube/cube';

/**
 * The members that a dashboard should open on, if those are not the first of
 * each level. A figure that exists for one year only would make it look empty.
 */
export function startOf({
  dict,
  columns,
}: Cube): Record<string, string> | undefined {
  const filled = [...columns.keys()].filter((cell) =>
    columns[cell]?.some((value) => !Number.isNaN(value)),
  );
  const positionsAt = (cell: number): number[] =>
    Object.entries(coordinatesAt(dict, cell)).map(([level, member]) =>
      positionOf(dict, level, member),
    );
  const counts = Object.values(dict).map(
    ({ length }) => new Uint32Array(length),
  );
  for (const cell of filled)
    positionsAt(cell).forEach((member, level) => counts[level]![member]!++);

  const most = counts.map((each) => each.reduce((a, b) => Math.max(a, b), 0));
  const isWellFilled = (member: number, level: number): boolean =>
    counts[level]![member]! > most[level]! / 2;
  const best = filled.find((cell) => positionsAt(cell).every(isWellFilled));
  return best ? coordinatesAt(dict, best) : undefined;
}
