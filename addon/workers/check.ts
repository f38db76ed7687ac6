/** Throws unless each named option is absent or a number of at least `least`. */
export function checkNumbers<T extends object>(
  options: T,
  names: readonly (keyof T & string)[],
  least = 0,
  mustBeWhole = false,
): void {
  for (const name of names) {
    const value: unknown = options[name];
    if (value === undefined) continue;
    const isValid =
      typeof value === 'number' &&
      value >= least &&
      (!mustBeWhole || Math.floor(value) === value);
    if (isValid) continue;
    throw new RangeError(
      `"${name}" must be a ${mustBeWhole ? 'whole ' : ''}number of at least ${least}, not the ${typeof value} ${value as number}.`,
    );
  }
}
