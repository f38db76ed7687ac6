const MAX_LISTED = 30;

/** A value as it should appear in an error. */
export function show(value: unknown): string {
  const text =
    typeof value === 'number' || typeof value === 'bigint'
      ? String(value)
      : (JSON.stringify(value) ?? typeof value);
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

const NAME_ERROR = 'unknown-name';

/** An error for a name that the data lacks, and that other data might have. */
export const nameError = (message: string): Error =>
  Object.assign(new Error(message), { code: NAME_ERROR });

export const isNameError = (error: unknown): boolean =>
  isRecord(error) && error['code'] === NAME_ERROR;

/** An error for a name that is not among the valid ones, which it lists. */
export function unknownName(
  kind: string,
  name: unknown,
  valid: readonly string[],
): Error {
  const listed =
    valid.length > MAX_LISTED
      ? `${valid.slice(0, MAX_LISTED - 1).join(', ')}, … ${valid.at(-1)} (${valid.length} in all)`
      : valid.join(', ');
  return nameError(
    `There is no ${kind} ${show(name)}. ${listed ? `Use one of: ${listed}` : 'There is none to choose from'}.`,
  );
}

/** Throws unless `isValid`, saying what `subject` must be. */
export function must(
  isValid: boolean,
  subject: string,
  expected: string,
  value: unknown,
): asserts isValid {
  if (!isValid)
    throw new Error(`${subject} must be ${expected}, not ${show(value)}.`);
}

export function mustBeOneOf(
  kind: string,
  name: unknown,
  valid: readonly string[],
): void {
  if (!valid.includes(name as string)) throw unknownName(kind, name, valid);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `Array.isArray`, without widening the items to `any`. */
export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

export function parseJson(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new Error(`${subject} is not valid JSON: ${show(text)}.`, { cause });
  }
}
