import { LIMITS } from '../limits';
import { byteSize, ReadError } from '../messages';
import { readUpTo, type TextFile } from '../files/text';

function attempt(parse: () => unknown): unknown {
  try {
    return parse();
  } catch {
    return undefined;
  }
}

/** Reads Python's bare `NaN` as a missing value, and newline-delimited JSON as an array. */
function parseLeniently(text: string): unknown {
  const mended = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\bNaN\b/g, (token) =>
    token === 'NaN' ? 'null' : token,
  );
  const asSequence = (): unknown[] =>
    mended
      .replaceAll('\x1e', '')
      .split('\n')
      .filter((line) => line.trim())
      .map((line) => JSON.parse(line) as unknown);
  return attempt(() => JSON.parse(mended)) ?? attempt(asSequence);
}

export const isJson = ({ opening }: TextFile): boolean =>
  /^\W?\s*(\{\s*"|\[\s*[[{\]])/.test(opening);

/** Parses a JSON file. `advice` ends the error message if the file is not JSON. */
export async function readJson(
  file: TextFile,
  advice: string,
): Promise<unknown> {
  const text = await readUpTo(file, LIMITS.jsonCharacters);
  if (text.length > LIMITS.jsonCharacters) {
    throw new ReadError(
      'too-large',
      `${file.path} is larger than the limit of ${byteSize(LIMITS.jsonCharacters)}. Simplify its shapes, as mapshaper does, or save its rows as CSV.`,
    );
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const mended = parseLeniently(text);
    if (mended) return mended;
    const reason = (error as Error).message.replace(/[\s\p{Cc}]+/gu, ' ');
    throw new ReadError(
      'damaged',
      `${file.path} is not valid JSON (${reason}). ${advice}`,
    );
  }
}
