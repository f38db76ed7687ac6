import { RecordReader } from './csv-records';
import { LIMITS } from '../limits';
import { counted, ReadError, quote } from '../messages';
import {
  findHeader,
  isUnder,
  type Candidate,
  type Header,
} from '../find-header';
import { MissingColumn, tidy } from '../header';
import {
  isBlank,
  type HeaderSearch,
  type RowVisitor,
  type Table,
} from '../table';
import type { TextFile } from '../files/text';

interface TextLine extends Candidate {
  delimiter: string;
  /** How many characters of the file come before it. */
  offset: number;
  /** Whether the first cell of each line holds several, with commas between them. */
  isSplit?: boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
/** Past these, and as many more that have a delimiter, a line is parsed only if it holds a wanted name. */
const LINES_PARSED = 100;
const CHARACTERS_SEARCHED = 250_000;
/** Eurostat's `unit,geo\TIME_PERIOD`, before a tab. */
const SPLIT_FIRST_CELL = /^([\w,]+)\\\w+\t/;

function firstRecord(text: string, delimiter: string): string[] {
  for (const { cells } of new RecordReader(delimiter).read(text, true))
    return cells;
  return [];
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

/** Each line that may be the header, under each delimiter. */
function* candidatesIn(
  lines: readonly string[],
  text: string,
  { wanted: [name], header }: HeaderSearch,
): Generator<TextLine> {
  const clue = name?.split('+')[0]!.toLowerCase();
  let [next, parsed] = [0, 0];
  for (const [index, line] of lines.entries()) {
    const place = { line: index + 1, offset: next };
    next += line.length;
    const hasClue =
      header?.includes(index + 1) ||
      (clue && line.toLowerCase().includes(clue));
    const mayBeRow = index < LINES_PARSED || /[,;\t|]/.test(line);
    if (!hasClue && !(mayBeRow && parsed++ < 2 * LINES_PARSED)) continue;
    // A quoted name may run over several lines.
    const isOpen = line.split('"').length % 2 === 0;
    const record = isOpen ? text.slice(place.offset) : line;
    const names = SPLIT_FIRST_CELL.exec(line)?.[1]!.split(',');
    if (names) {
      const columns = [
        ...names,
        ...firstRecord(record, '\t').slice(1).map(tidy),
      ];
      yield { ...place, columns, delimiter: '\t', isSplit: true };
    }
    for (const delimiter of DELIMITERS) {
      const cells = firstRecord(record, delimiter);
      const end = index + (isOpen ? cells.join().split('\n').length : 1);
      yield { ...place, end, columns: cells.map(tidy), delimiter };
    }
  }
}

async function headerIn(
  file: TextFile,
  search: HeaderSearch,
): Promise<Header<TextLine>> {
  const text = await openingLines(file);
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  try {
    return findHeader(file.path, candidatesIn(lines, text, search), search);
  } catch (error) {
    const isProse = error instanceof MissingColumn && error.columns.length < 2;
    if (!isProse || lines.length <= LINES_PARSED) throw error;
    throw new ReadError(
      'no-table',
      `${file.path} has no header with ${quote(error.lacking[0]!)} in its first ${counted(lines.length, 'line')}. Remove what stands above the header, and separate columns with commas, semicolons or tabs.`,
    );
  }
}

async function* fromHeader(
  file: TextFile,
  header: Header<TextLine>,
): AsyncIterable<string> {
  let skip = header.offset;
  for await (const chunk of file.read()) {
    // Old DOS programs end a file with Ctrl-Z.
    if (chunk.length > skip) yield chunk.slice(skip).replace('\x1a', '');
    skip = Math.max(0, skip - chunk.length);
  }
}

const split = ([first = '', ...rest]: string[]): string[] => [
  ...first.split(','),
  ...rest,
];

async function scan(
  file: TextFile,
  header: Header<TextLine>,
  visit: RowVisitor,
): Promise<void> {
  const reader = new RecordReader(header.delimiter, header.line);
  const take = (text: string, isLast: boolean): void => {
    for (const { cells, line } of reader.read(text, isLast))
      if (isUnder(header, line) && !isBlank(cells))
        visit(header.isSplit ? split(cells) : cells, line);
    if (reader.unread.length <= (isLast ? 0 : LIMITS.rowCharacters)) return;
    throw new ReadError(
      'open-quote',
      `${file.path} has a quote that is never closed, or an endless row, at or after line ${reader.line}. Mend that row.`,
    );
  };
  for await (const chunk of fromHeader(file, header)) take(chunk, false);
  take('', true);
}

/** Opens delimited text under the header that fits the search. */
export async function openCsv(
  file: TextFile,
  search: HeaderSearch,
): Promise<Table> {
  const header = await headerIn(file, search);
  return {
    path: file.path,
    columns: header.columns,
    header: header.rows,
    delimiter: header.delimiter,
    unit: 'line',
    scan: (visit) => scan(file, header, visit),
  };
}
