import { MAP_KEYS } from './places';
import type { Option, Reading } from './reading';

/** How the page asks for one of the reader's options. With no `choices`, it takes text. */
export interface ReadField {
  label: string;
  /** Each value, with its name on the page. */
  choices?: (reading: Reading) => [value: string, name: string][];
  /** Several of the choices may be taken. */
  isList?: boolean;
  example?: string;
  /** Turns text into the option's value. */
  parse?: (text: string) => unknown;
}

const asNamed = (values: string[]): [string, string][] =>
  values.map((value) => [value, value]);
const columns = (reading: Reading): [string, string][] =>
  asNamed(reading.columns);
const among = (names: Record<string, string>) => () => Object.entries(names);

const list = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

const pairs = (text: string): object =>
  Object.fromEntries(
    list(text).map((pair) => {
      const [name = '', ...rest] = pair.split('=');
      return [name.trim(), rest.join('=').trim()];
    }),
  );

function rowNumbers(text: string): number | number[] {
  const numbers = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  return numbers.length === 1 ? numbers[0]! : numbers;
}

export const READ_FIELDS: Record<Option, ReadField> = {
  sheet: { label: 'Sheet', choices: ({ sheets }) => asNamed(sheets) },
  header: { label: 'Header rows', example: '2, 3', parse: rowNumbers },
  tableId: { label: 'Key in the file', choices: columns },
  id: {
    label: 'Key on the map',
    choices: () => asNamed(Object.values(MAP_KEYS).flat()),
  },
  values: { label: 'Values', choices: columns, isList: true },
  levels: { label: 'Levels', choices: columns, isList: true },
  keep: { label: 'Columns to keep', choices: columns, isList: true },
  text: { label: 'Columns of text', choices: columns, isList: true },
  columns: { label: 'Pattern of columns', example: '(?<year>\\d{4})' },
  count: { label: 'Count the rows as', example: 'events' },
  where: { label: 'Only rows where', example: 'sex=total', parse: pairs },
  bucket: { label: 'Group dates', example: 'date=month', parse: pairs },
  missing: { label: 'Read as missing', example: 'n.d., -999', parse: list },
  zero: { label: 'Read as zero', example: '-', parse: list },
  timeZone: { label: 'Time zone', example: 'America/Chicago' },
  transpose: {
    label: 'Places run',
    choices: among({ false: 'Down the rows', true: 'Across the columns' }),
    parse: (text) => text === 'true',
  },
  aggregate: {
    label: 'Combine repeated rows',
    choices: among({
      sum: 'Sum',
      avg: 'Mean',
      min: 'Minimum',
      max: 'Maximum',
    }),
  },
  decimal: {
    label: 'Decimal mark',
    choices: among({ point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' }),
  },
  dates: {
    label: 'Dates',
    choices: among({
      mdy: 'Month first',
      dmy: 'Day first',
      ymd: 'Year first',
      serial: 'A count of days',
    }),
  },
  trailingMinus: {
    label: '2,500- means',
    choices: among({ bound: '2,500 or less', negative: '−2,500' }),
  },
  encoding: {
    label: 'Encoding',
    choices: among({
      'utf-8': 'Unicode (UTF-8)',
      'windows-1252': 'Western (Windows)',
      macintosh: 'Western (Mac)',
      cp850: 'Western (DOS)',
      'windows-1250': 'Central European',
      'windows-1251': 'Cyrillic',
      'windows-1253': 'Greek',
      'windows-1254': 'Turkish',
      'windows-1255': 'Hebrew',
      'windows-1256': 'Arabic',
      shift_jis: 'Japanese',
      gb18030: 'Simplified Chinese',
      big5: 'Traditional Chinese',
      'euc-kr': 'Korean',
    }),
  },
};

/** The reader's sentence, with each option called as its field is. */
export const withLabels = (message: string): string =>
  message.replace(/`(\w+)`/g, (whole, name: string) =>
    Object.hasOwn(READ_FIELDS, name)
      ? `“${READ_FIELDS[name as Option].label}”`
      : whole,
  );

/** An option's value as a field shows it. */
export function asText(value: unknown): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.join(', ');
  if (value instanceof RegExp) return value.source;
  if (typeof value !== 'object') return `${value as string | number}`;
  return Object.entries(value as object)
    .map((pair) => pair.join('='))
    .join(', ');
}
