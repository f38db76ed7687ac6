import { checkField } from '../../addon/model/checks';
import type { ColumnName } from '../../addon/model/column-name';
import { ACTIVE_KPI } from '../../addon/model/fields';
import { isList, must } from '../../addon/model/messages';
import type { RankingItem } from '../../addon/model/types';
import type { Selection } from '../selection/selection';

/** The column of each of a ranking's items, or of a feature's `fields`. */
export function resolveItems(
  selection: Selection,
  items: readonly RankingItem[],
  subject: string,
  fewest: number,
): ColumnName[] {
  must(
    isList(items) &&
      items.length >= fewest &&
      items.every((item) => typeof item?.name === 'string'),
    subject,
    'a list of { name, property } or { name, delta }',
    items,
  );
  return items.map((item) => {
    const property =
      item.property ?? (item.delta || item.over ? ACTIVE_KPI : '');
    return selection.resolve(checkField({ ...item, property })).column;
  });
}
