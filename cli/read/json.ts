import { LIMITS } from '../limits';
import { byteSize, InputError } from '../messages';
import { readUpTo, type TextFile } from './text';

/** One value a line, as in GeoJSON sequences. */
function parseSequence(text: string): unknown[] | undefined {
  try {
    return text
      .replaceAll('\x1e', '')
      .split('\n')
      .filter((line) => line.trim())
      .map((line) => JSON.parse(line) as unknown);
  } catch {
    return undefined;
  }
}

/** Parses a JSON file. `advice` ends the message if it is none. */
export async function readJson(
  file: TextFile,
  advice: string,
): Promise<unknown> {
  const text = await readUpTo(file, LIMITS.jsonCharacters);
  if (text.length > LIMITS.jsonCharacters) {
    throw new InputError(
      `${file.path} is larger than the limit of ${byteSize(LIMITS.jsonCharacters)}. Simplify the shapes, as mapshaper does.`,
    );
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const sequence = parseSequence(text);
    if (sequence) return sequence;
    const reason = (error as Error).message.replace(/[\s\p{Cc}]+/gu, ' ');
    throw new InputError(
      `${file.path} is not valid JSON (${reason}). ${advice}`,
    );
  }
}
