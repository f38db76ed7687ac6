import { InvalidArgumentError } from 'commander';
import type { DecimalMark } from '../readers/numbers/spellings';
import { headerRows } from '../readers/options';
import { PERIODS, type Period } from '../readers/periods';
import type { Setting } from '../readers/reshape/where';

// Each turns a flag's text into its value, or says what is expected.

export function nameList(text: string, earlier: string[] = []): string[] {
  const names = text
    .split(/(?<!\\),/)
    .map((name) => name.replaceAll('\\,', ',').trim());
  if (names.includes('')) {
    throw new InvalidArgumentError('Give names with commas between them.');
  }
  return [...earlier, ...names];
}

export function wholeNumberUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 0 to ${most}.`);
  };
}

export function rowNumbers(text: string): number[] {
  const [, first, last] = /^(\d{1,4})-(\d{1,4})$/.exec(text) ?? [];
  const numbers = first
    ? Array.from({ length: +last! - +first + 1 }, (_, i) => +first + i)
    : text.split(',').map((part) => (part.trim() ? Number(part) : NaN));
  const rows = headerRows(numbers);
  if (rows) return rows;
  throw new InvalidArgumentError(
    "Give the numbers of the header's rows, such as 3 or 3,4, or 0 if there is no header.",
  );
}

export function pattern(text: string): RegExp {
  try {
    // Python spells a named group with a P.
    return new RegExp(text.replaceAll('(?P<', '(?<'));
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

export function decimalMark(text: string): DecimalMark {
  if (text === 'point' || text === '.') return '.';
  if (text === 'comma' || text === ',') return ',';
  throw new InvalidArgumentError('Give point or comma.');
}

export function folderUrl(text: string): string {
  if (/^https?:\/\/[^?#]+$/i.test(text) && URL.canParse(text)) {
    return text.replace(/\/*$/, '/');
  }
  throw new InvalidArgumentError(
    'Give the full address of the folder, such as https://example.com/tiles.',
  );
}

export function settings(text: string, earlier: Setting[] = []): Setting[] {
  const [, column, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!column) throw new InvalidArgumentError('Give COLUMN=VALUE.');
  return [...earlier, { column: column.trim(), value }];
}

export function buckets(
  text: string,
  earlier: Setting<Period>[] = [],
): Setting<Period>[] {
  const [, column, name] = /^(.+)=\s*(\w+)$/.exec(text) ?? [];
  const value = PERIODS.find((period) => period === name);
  if (column && value) return [...earlier, { column: column.trim(), value }];
  throw new InvalidArgumentError(
    `Give a column and one of ${PERIODS.join(', ')}, as in date=month.`,
  );
}
