import type { Aggregate } from './cube/aggregates';
import type { TableLayoutOptions } from './cube/layout';
import { checkCodePage } from './files/text';
import { quote, ReadError } from './messages';
import type { NumberOptions } from './numbers/reader';
import type { DateSpelling, Period } from './periods';
import type { Setting } from './reshape/where';

/** How to read a table, and what to take from it. Each is named after its flag. */
export interface TableOptions extends TableLayoutOptions, NumberOptions {
  tableId?: string;
  keep?: readonly string[];
  sheet?: string;
  /** The numbers of the header's rows, from 1. With none, there is no header. */
  header?: readonly number[];
  transpose?: boolean;
  where?: readonly Setting[];
  bucket?: readonly Setting<Period>[];
  aggregate?: Aggregate;
  encoding?: string;
  dates?: DateSpelling;
  timeZone?: string;
}

/** The rows of a header in order, none for the number 0, or `undefined` if these are no such numbers. */
export function headerRows(numbers: readonly number[]): number[] | undefined {
  if (numbers.length === 1 && numbers[0] === 0) return [];
  const areRows =
    numbers.length > 0 && numbers.every((n) => Number.isInteger(n) && n > 0);
  return areRows ? [...new Set(numbers)].sort((a, b) => a - b) : undefined;
}

export const hasCube = ({ values, columns, count }: TableOptions): boolean =>
  Boolean(values ?? columns ?? count);

/** Refuses options that do not go together, and adds the columns of `bucket` to the levels. */
export async function checkTableOptions<Options extends TableOptions>(
  flags: Options,
): Promise<Options> {
  const { values, columns, count, keep } = flags;
  const bucketed = flags.bucket?.map(({ column }) => column) ?? [];
  const named = flags.levels ?? [];
  const levels = [
    ...named,
    ...bucketed.filter((name) => !named.includes(name)),
  ];
  const repeated = [[...levels, ...(values ?? [])], keep ?? [], bucketed]
    .flatMap((names) => names.filter((name, i) => names.indexOf(name) !== i))
    .at(0);
  const faults: [unknown, string][] = [
    [
      values && columns,
      'Give --values for a long table or --columns for a wide one, not both.',
    ],
    [
      count && columns,
      '--count needs a long table. Give --values in place of --columns.',
    ],
    [
      count && values?.includes(count),
      `--count needs a name of its own, since ${quote(count ?? '')} is in --values.`,
    ],
    [
      flags.aggregate && !values && !columns,
      '--aggregate needs --values, to name the numbers to combine.',
    ],
    [
      levels.length > 0 && !hasCube(flags),
      '--levels needs --values, to name the columns of numbers, or --count.',
    ],
    [repeated, `The column ${quote(repeated ?? '')} is named twice.`],
  ];
  const fault = faults.find(([applies]) => applies);
  if (fault) throw new ReadError('bad-option', fault[1]);
  await checkCodePage(flags.encoding);
  return { ...flags, levels };
}
