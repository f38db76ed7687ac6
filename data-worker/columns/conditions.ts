import type { ColumnName } from '../../addon/model/column-name';
import { must } from '../../addon/model/messages';
import type { Condition, Value } from '../../addon/model/types';
import { toNumber } from '../../addon/model/values';
import { foldText } from '../../addon/model/text';
import { compareText } from '../value';
import type { Column } from './column';

export type Test = Pick<Condition, 'op' | 'value'>;

export interface ColumnTest extends Test {
  column: ColumnName;
}

/** Clears `mask[row]` for each row that fails the test. A missing value fails every one. */
export function applyTest(column: Column, test: Test, mask: Uint8Array): void {
  const { values, labels } = column;
  if (labels) {
    const passes = Uint8Array.from(labels.map(textTest(test)), Number);
    for (let row = 0; row < values.length; row++) {
      const code = values[row]!;
      mask[row]! &= Number.isNaN(code) ? 0 : passes[code | 0]!;
    }
  } else if (test.op in BOUNDS) {
    applyBounds(values, test, mask);
  } else {
    const passes = numberTest(test);
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(values[row]) || !passes(values[row]!)) mask[row] = 0;
    }
  }
}

type Bounds = (
  limits: number[],
) => [low: number, high: number, isStrict: boolean];

const BOUNDS: Record<string, Bounds> = {
  '<': ([limit]) => [-Infinity, limit!, true],
  '<=': ([limit]) => [-Infinity, limit!, false],
  '>': ([limit]) => [limit!, Infinity, true],
  '>=': ([limit]) => [limit!, Infinity, false],
  between: ([low, high]) => [low!, high!, false],
};

function applyBounds(
  values: Float64Array,
  { op, value }: Test,
  mask: Uint8Array,
): void {
  const limits = [value]
    .flat()
    .map((limit) => (typeof limit === 'number' ? limit : toNumber(limit)));
  // With no value to compare, the field may yet turn out to be text.
  must(
    !limits.some(Number.isNaN) || values.every(Number.isNaN),
    `The value for "${op}" on a field of numbers`,
    'a number',
    value,
  );
  const [low, high, isStrict] = BOUNDS[op]!(limits);
  // Without branches, which unordered data would mispredict.
  if (isStrict)
    for (let row = 0; row < values.length; row++)
      mask[row]! &= Number(values[row]! > low) & Number(values[row]! < high);
  else
    for (let row = 0; row < values.length; row++)
      mask[row]! &= Number(values[row]! >= low) & Number(values[row]! <= high);
}

function numberTest({ op, value }: Test): (number: number) => boolean {
  if (op === 'contains' || op === 'matches') return textTest({ op, value });
  const listed = new Set([value].flat().map(toNumber));
  const isWanted = op === '==' || op === 'in';
  return (number) => listed.has(number) === isWanted;
}

function textTest({ op, value }: Test): (label: Value) => boolean {
  const given = [value].flat();
  // Numbers compare as numbers, however they are given. Other text fails every test against a real one.
  const order = (label: Value, limit = given[0]!): number => {
    if (typeof limit === 'number') return toNumber(label) - limit;
    const difference = toNumber(label) - toNumber(limit);
    return Number.isNaN(difference) ? compareText(label, limit) : difference;
  };
  switch (op) {
    case '<':
      return (label) => order(label) < 0;
    case '<=':
      return (label) => order(label) <= 0;
    case '>':
      return (label) => order(label) > 0;
    case '>=':
      return (label) => order(label) >= 0;
    case 'between':
      return (label) => order(label) >= 0 && order(label, given[1]) <= 0;
    case 'contains':
      return (label) => String(label).includes(String(value));
    case 'matches': {
      const sought = foldText(String(value));
      return (label) => foldText(String(label)).includes(sought);
    }
    default: {
      const listed = new Set(given.map(String));
      const isWanted = op === '==' || op === 'in';
      return (label) => listed.has(String(label)) === isWanted;
    }
  }
}

/** The rows that both masks hold. They are written to `rows`, which needs one place to spare. */
export function rowsOf(
  mask: Uint8Array,
  other: Uint8Array = mask,
  rows: Uint32Array = new Uint32Array(mask.length + 1),
): Uint32Array {
  let count = 0;
  for (let row = 0; row < mask.length; row++) {
    rows[count] = row;
    count += mask[row]! & other[row]!;
  }
  return rows.subarray(0, count);
}
