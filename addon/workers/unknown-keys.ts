/** Every key of an options type, so that the compiler notices one that is left out. */
export type KeysOf<Options> = Record<keyof Options, 1>;

/** A sentence for each key that nothing reads. `subject` says where the keys were given. */
export function unknownKeys(
  given: unknown,
  valid: object,
  subject: string,
): string[] {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    return [];
  const messages: string[] = [];
  for (const key of Object.keys(given)) {
    if (Object.hasOwn(valid, key) || Reflect.get(given, key) === undefined)
      continue;
    messages.push(
      `"${key}" in ${subject} is ignored, because nothing reads it. The nearest valid name is "${nearest(key, Object.keys(valid))}".`,
    );
  }
  return messages;
}

const warned = new Set<string>();

/** Warns once on the console of each key that nothing reads. */
export function warnOfUnknownKeys(
  ...check: Parameters<typeof unknownKeys>
): void {
  for (const message of unknownKeys(...check)) {
    if (!warned.has(message)) console.warn(message);
    warned.add(message);
  }
}

function nearest(key: string, names: string[]): string {
  const distances = names.map(
    (name) =>
      editDistance(key.slice(0, 40).toLowerCase(), name.toLowerCase()) /
      Math.max(key.length, name.length),
  );
  return names[distances.indexOf(Math.min(...distances))]!;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const above = row;
    row = [i + 1];
    for (let j = 0; j < b.length; j++)
      row.push(
        Math.min(
          row[j]! + 1,
          above[j + 1]! + 1,
          above[j]! + Number(a[i] !== b[j]),
        ),
      );
  }
  return row[b.length]!;
}
