// Checks of the shape of fields and conditions, which need no data. Each returns a plain copy.
import { isList, isRecord, must, mustBeOneOf } from './messages';
import type { Condition, Field } from './types';

const OPERATORS = [
  '==',
  '!=',
  '<',
  '<=',
  '>',
  '>=',
  'between',
  'in',
  'not-in',
  'contains',
];
const isNumber = (value: unknown): value is number =>
  typeof value === 'number' && !Number.isNaN(value);
export const isText = (value: unknown): value is string =>
  typeof value === 'string' && value !== '';
const isValue = (value: unknown): boolean =>
  isNumber(value) || typeof value === 'string' || typeof value === 'boolean';

export function isAscending(
  breaks: readonly unknown[],
): breaks is readonly number[] {
  return (
    breaks.length > 1 &&
    breaks.every(
      (edge, i) =>
        isNumber(edge) && (i === 0 || edge >= (breaks[i - 1] as number)),
    )
  );
}

export function checkField(field: Field): Field {
  must(
    isRecord(field) && isText(field.property),
    'A field',
    'like { property, filter? }',
    field,
  );
  const { property, filter } = field;
  if (filter === undefined || filter === null) return { property };
  must(
    isRecord(filter) || (Number.isInteger(filter) && filter >= 0),
    "A field's filter",
    'coordinates or an index',
    filter,
  );
  return { property, filter: isRecord(filter) ? { ...filter } : filter };
}

export function checkConditions(conditions: readonly Condition[]): Condition[] {
  must(isList(conditions), 'A filter', 'a list of conditions', conditions);
  return conditions.map((condition) => {
    const field = checkField(condition);
    const { op, value } = condition;
    const subject = `The value for "${op}"`;
    mustBeOneOf('operator', op, OPERATORS);
    if (op === 'between') {
      must(
        isList(value) && value.length === 2 && value.every(isValue),
        subject,
        '[from, to]',
        value,
      );
    } else if (op === 'in' || op === 'not-in') {
      must(isList(value), subject, 'a list', value);
    } else {
      must(isValue(value), subject, 'a number, text or a boolean', value);
    }
    return { ...field, op, value: isList(value) ? [...value] : value };
  });
}
