import { parse } from 'csv-parse/sync';
import { LIMITS } from '../limits';
import { InputError, quote, quoteAll } from '../messages';
import type { TextFile } from './text';

export interface Header {
  columns: string[];
  delimiter: string;
  line: number;
  /** How many characters of the file come before the header. */
  offset: number;
}

const DELIMITERS = [',', ';', '\t', '|'];
const LINES_SEARCHED = 100;
const CHARACTERS_SEARCHED = 250_000;

/** How every table is parsed, whatever its delimiter. */
export const CSV_DIALECT = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  // Spaces may stand between a delimiter and a quote.
  ltrim: true,
};

/** Normalises padding, no-break spaces and accents, so that texts that look the same are equal. */
export const tidy = (text: string): string =>
  text
    .replace(/[\0\u00a0\u200b\ufeff]/g, ' ')
    .trim()
    .normalize();

const folded = (name: string): string =>
  tidy(name).replace(/\s+/g, ' ').toLowerCase();

/**
 * The positions of the columns so named; case is ignored unless two columns
 * differ only in case.
 */
export function findColumns(
  columns: readonly string[],
  name: string,
): number[] {
  const where = (same: (text: string) => string): number[] =>
    columns.flatMap((column, i) => (same(column) === same(name) ? [i] : []));
  const exact = where(tidy);
  return exact.length > 0 ? exact : where(folded);
}

function firstRecord(text: string, delimiter: string): string[] {
  const options = { ...CSV_DIALECT, delimiter, to: 1 };
  try {
    return (parse(text, options)[0] ?? []).map(tidy);
  } catch {
    return [];
  }
}

/** The start of a file. It runs on to the end of a line, since a wide table's header may be very long. */
async function openingLines(file: TextFile): Promise<string> {
  let text = '';
  for await (const chunk of file.read()) {
    const endsLine = text.length > CHARACTERS_SEARCHED && /[\r\n]/.test(chunk);
    text += chunk;
    if (endsLine || text.length > LIMITS.rowCharacters) break;
  }
  return text;
}

/** Finds the header: the first line that has the `wanted` columns, under any delimiter. */
export async function findHeader(
  file: TextFile,
  wanted: readonly string[],
): Promise<Header> {
  const text = await openingLines(file);
  if (/^\s*(\{\s*"|\[\s*[[{]|<[?!a-z])/i.test(text)) {
    throw new InputError(
      `${file.path} holds JSON or markup where a table is expected. Save it as CSV.`,
    );
  }
  let closest = { columns: [] as string[], lacking: wanted };
  let offset = 0;
  const lines = text.split(/(?<=\n|\r(?!\n))/, LINES_SEARCHED);
  for (const [index, line] of lines.entries()) {
    // A quoted name may run over several lines.
    const isOpen = line.split('"').length % 2 === 0;
    const candidate = isOpen ? text.slice(offset) : line;
    for (const delimiter of DELIMITERS) {
      const columns = firstRecord(candidate, delimiter);
      const lacking = wanted.filter(
        (name) => findColumns(columns, name).length === 0,
      );
      if (lacking.length === 0 && columns.length > 1) {
        return { columns, delimiter, line: index + 1, offset };
      }
      const gain = closest.lacking.length - lacking.length;
      if (gain > 0 || (gain === 0 && columns.length > closest.columns.length)) {
        closest = { columns, lacking };
      }
    }
    offset += line.length;
  }
  const [missing] = closest.lacking;
  throw new InputError(
    missing === undefined
      ? `${file.path} has only one column. Separate columns with commas, semicolons or tabs.`
      : `${file.path} has no column ${quote(missing)}. Its columns are ${quoteAll(closest.columns)}.`,
  );
}
