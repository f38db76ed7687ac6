import { checkField } from '../../addon/data-view/shared/checks';
import {
  cellColumn,
  type ColumnName,
} from '../../addon/data-view/shared/column-name';
import { indexOf, membersOf } from '../../addon/data-view/shared/dictionary';
import {
  isList,
  must,
  mustBeOneOf,
} from '../../addon/data-view/shared/messages';
import type { Delta, RankingItem } from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';
import { activeLevels } from './levels';

/** The change between two cells. There is no `earlier` one before a level's first member. */
export interface Change {
  kind: 'change';
  now: ColumnName;
  earlier: ColumnName | null;
  isAbsolute: boolean;
}

/** What each of a ranking's items, or of a feature's `fields`, reads. */
export function resolveItems(
  selection: Selection,
  items: readonly RankingItem[],
  subject: string,
  fewest: number,
): (ColumnName | Change)[] {
  must(
    isList(items) &&
      items.length >= fewest &&
      items.every((item) => typeof item?.name === 'string'),
    subject,
    'a list of { name, property } or { name, delta }',
    items,
  );
  return items.map((item) =>
    'delta' in item
      ? changeOf(selection, item.delta)
      : selection.resolve(checkField(item)),
  );
}

export const inputsOf = (item: ColumnName | Change): ColumnName[] =>
  item.kind === 'change' ? [item.now, item.earlier ?? item.now] : [item];

export function change(
  now: number,
  before: number,
  isAbsolute: boolean,
): number {
  if (isAbsolute) return now - before;
  return before === 0 ? NaN : ((now - before) / Math.abs(before)) * 100;
}

function changeOf(
  selection: Selection,
  { levelName, steps = 1, mode = 'percent' }: Delta,
): Change {
  const { dict, active } = activeLevels(selection);
  const members = membersOf(dict, levelName);
  mustBeOneOf('delta mode', mode, ['percent', 'absolute']);
  must(Number.isInteger(steps), "A delta's steps", 'a whole number', steps);
  const now = cellColumn(indexOf(dict, active));
  const member = members[members.indexOf(active[levelName]!) - steps];
  return {
    kind: 'change',
    now,
    earlier:
      member === undefined
        ? null
        : cellColumn(indexOf(dict, { ...active, [levelName]: member })),
    isAbsolute: mode === 'absolute',
  };
}
