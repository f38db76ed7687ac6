// Between the options that a program writes, and those that the readers take.
import { isRecord } from '../addon/model/messages';
import { AGGREGATES } from './cube/aggregates';
import { quote, quoteAll, ReadError } from './messages';
import { TRAILING_MINUS } from './numbers/signs';
import { headerRows, type TableOptions } from './options';
import { DATE_SPELLINGS, PERIODS } from './periods';
import type { ReadChoices } from './read-types';

type Options = TableOptions & { id?: string };
/** What an option must be, and its value for the readers if it is that. */
type Rule = [expected: string, read: (value: unknown) => unknown];

const isText = (value: unknown): value is string => typeof value === 'string';

const TEXT: Rule = ['text', (value) => (isText(value) && value) || undefined];
const LIST: Rule = [
  'a list of texts',
  (value) => ([value].flat().every(isText) ? [value].flat() : undefined),
];
const oneOf = (words: readonly string[]): Rule => [
  `one of ${quoteAll(words)}`,
  (value) => words.find((word) => word === value),
];
const settings = (
  expected: string,
  fits: (value: unknown) => boolean,
): Rule => [
  expected,
  (value) => {
    const pairs = Object.entries(
      isRecord(value) ? value : { '': null },
    ).flatMap(([column, values]) =>
      [values].flat().map((one) => ({ column, one })),
    );
    return pairs.every(({ one }) => fits(one))
      ? pairs.map(({ column, one }) => ({ column, value: String(one) }))
      : undefined;
  },
];

function toPattern(value: unknown): RegExp | undefined {
  try {
    // A pattern that remembers its place would skip columns.
    if (value instanceof RegExp)
      return new RegExp(value, value.flags.replace(/[gy]/g, ''));
    return isText(value) ? new RegExp(value) : undefined;
  } catch {
    return undefined;
  }
}

const RULES: Record<keyof ReadChoices, Rule> = {
  id: TEXT,
  tableId: TEXT,
  levels: LIST,
  values: LIST,
  columns: ['a regular expression', toPattern],
  keep: LIST,
  sheet: TEXT,
  header: [
    "the numbers of the header's rows, from 1, or 0 if there is no header",
    (value) => headerRows([value].flat() as number[]),
  ],
  transpose: [
    'true or false',
    (value) => (typeof value === 'boolean' ? value : undefined),
  ],
  where: settings("values by column, such as { unit: 'EUR' }", (one) =>
    /string|number|boolean/.test(typeof one),
  ),
  bucket: settings(
    `one of ${quoteAll(PERIODS)} by column, such as { date: 'month' }`,
    (one) => PERIODS.some((period) => period === one),
  ),
  aggregate: oneOf(AGGREGATES),
  count: TEXT,
  encoding: TEXT,
  decimal: [
    '"point" or "comma"',
    (value) =>
      value === 'point' || value === '.'
        ? '.'
        : value === 'comma' || value === ','
          ? ','
          : undefined,
  ],
  dates: oneOf(DATE_SPELLINGS),
  timeZone: TEXT,
  missing: LIST,
  zero: LIST,
  text: LIST,
  trailingMinus: oneOf(TRAILING_MINUS),
};

export const isChoice = (name?: string): name is keyof ReadChoices =>
  Object.hasOwn(RULES, name ?? '');

/** Throws on an option that is unknown, or of the wrong kind. */
export function toOptions(choices: ReadChoices): Options {
  const entries = Object.entries(choices).flatMap(
    ([name, value]: [string, unknown]) => {
      if (value === undefined || value === null) return [];
      if (!isChoice(name))
        throw new ReadError(
          'bad-option',
          `readTable has no option ${quote(name)}. It has keys, signal, onProgress, ${Object.keys(RULES).join(', ')}.`,
        );
      const [expected, read] = RULES[name];
      const result = read(value);
      if (result === undefined)
        throw new ReadError(
          'bad-option',
          `The option \`${name}\` must be ${expected}.`,
          name,
        );
      return name === 'values' && (result as string[]).length === 0
        ? []
        : [[name, result] as const];
    },
  );
  return Object.fromEntries(entries);
}

export function toChoices({
  header,
  where,
  bucket,
  decimal,
  columns,
  ...rest
}: Options): ReadChoices {
  const wanted = new Map<string, string[]>();
  for (const { column, value } of where ?? [])
    wanted.set(column, [...(wanted.get(column) ?? []), value]);
  const choices: ReadChoices = {
    ...rest,
    header: header?.length === 0 ? 0 : header,
    where: where && Object.fromEntries(wanted),
    bucket:
      bucket &&
      Object.fromEntries(bucket.map(({ column, value }) => [column, value])),
    decimal: decimal && (decimal === '.' ? 'point' : 'comma'),
    columns: columns?.flags ? columns : columns?.source,
  };
  return Object.fromEntries(
    Object.entries(choices).filter(([, value]) => value !== undefined),
  );
}
