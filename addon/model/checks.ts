// Checks of the shape of fields and conditions, which need no data. Each returns a plain copy.
import { checkArea } from './area';
import { isList, isRecord, must, mustBeOneOf } from './messages';
import type { AnyCondition, Delta, Field, Condition, RollUp } from './types';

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
  'matches',
  'intersects',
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

const isMember = (value: unknown): value is string | number =>
  typeof value === 'string' || isNumber(value);

export function checkField(field: Field): Field {
  must(
    isRecord(field) && isText(field.property),
    'A field',
    'like { property, filter? }',
    field,
  );
  const { property, filter, delta, over } = field;
  const checked: Field = { property };
  if (filter !== undefined && filter !== null) {
    must(
      isRecord(filter) || (Number.isInteger(filter) && filter >= 0),
      "A field's filter",
      'coordinates or an index',
      filter,
    );
    checked.filter = isRecord(filter) ? { ...filter } : filter;
  }
  if (delta !== undefined && delta !== null) checked.delta = checkDelta(delta);
  if (over !== undefined && over !== null) checked.over = checkRollUp(over);
  return checked;
}

function checkDelta(delta: Delta): Delta {
  must(
    isRecord(delta) && isText(delta.levelName),
    'A delta',
    'like { levelName, steps } or { levelName, from }',
    delta,
  );
  const { levelName, steps, from, mode } = delta;
  if (mode !== undefined)
    mustBeOneOf('delta mode', mode, ['percent', 'absolute']);
  if (from === undefined)
    must(
      Number.isInteger(steps ?? 1),
      "A delta's steps",
      'a whole number',
      steps,
    );
  else
    must(
      isMember(from) && steps === undefined,
      'A delta',
      'given either steps, or a member as from',
      delta,
    );
  return {
    levelName,
    ...(from !== undefined && { from }),
    ...(steps !== undefined && { steps }),
    ...(mode && { mode }),
  };
}

function checkRollUp(over: RollUp): RollUp {
  must(
    isRecord(over) &&
      isText(over.levelName) &&
      [over.from, over.to].every(isMember),
    "A field's over",
    'like { levelName, from, to }',
    over,
  );
  const { levelName, from, to, of } = over;
  if (of !== undefined)
    mustBeOneOf('roll-up', of, ['sum', 'avg', 'min', 'max']);
  return { levelName, from, to, ...(of && { of }) };
}

export function checkScope(scope: unknown): void {
  if (scope !== undefined) mustBeOneOf('scope', scope, ['view', 'all']);
}

export function checkConditions(
  conditions: readonly AnyCondition[],
): AnyCondition[] {
  must(isList(conditions), 'A filter', 'a list of conditions', conditions);
  return conditions.map((condition) =>
    condition?.op === 'intersects'
      ? { op: condition.op, value: checkArea(condition.value) }
      : checkFieldCondition(condition),
  );
}

function checkFieldCondition(condition: Condition): Condition {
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
}
