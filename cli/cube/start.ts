import type { Cube } from './cube';

/**
 * The members that a dashboard should open on, if those are not the first of
 * each level. A figure that exists for one year only would make it look empty.
 */
export function startOf({
  dict,
  columns,
}: Cube): Record<string, string> | undefined {
  const levels = Object.entries(dict);
  const sizes = levels.map(([, members]) => members.length);
  const strides = sizes.map((_, level) =>
    sizes.slice(level + 1).reduce((product, size) => product * size, 1),
  );
  const membersOf = (cell: number): number[] =>
    sizes.map((size, level) => Math.floor(cell / strides[level]!) % size);

  const filled = [...columns.keys()].filter((cell) =>
    columns[cell]?.some((value) => !Number.isNaN(value)),
  );
  const counts = sizes.map((size) => new Uint32Array(size));
  for (const cell of filled)
    membersOf(cell).forEach((member, level) => counts[level]![member]!++);

  const most = counts.map((each) => each.reduce((a, b) => Math.max(a, b), 0));
  const isWellFilled = (member: number, level: number): boolean =>
    counts[level]![member]! > most[level]! / 2;
  const best = filled.find((cell) => membersOf(cell).every(isWellFilled));
  if (!best) return undefined;
  const chosen = membersOf(best);
  return Object.fromEntries(
    levels.map(([name, members], level) => [name, members[chosen[level]!]!]),
  );
}
