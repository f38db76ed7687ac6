import { show } from '../../addon/model/messages';
import type { Diagnostic, FeatureId } from '../../addon/model/types';
import { type Join, UNMATCHED } from './join';

const EXAMPLES = 3;

/** Equal for keys that differ only in case, spaces, leading zeros or a closing `.0`. */
const loosely = (id: FeatureId): string =>
  String(id)
    .trim()
    .toLowerCase()
    .replace(/^0+(?=.)|\.0+$/g, '');

const examplesOf = (ids: readonly FeatureId[]): string =>
  ids.slice(0, EXAMPLES).map(show).join(', ');

/** Says so if few features have a row, or if some miss theirs only by how a key is spelt. */
export function diagnoseJoin(
  { places, matched }: Join,
  ids: readonly (FeatureId | null)[],
  keys: readonly FeatureId[],
): Diagnostic[] {
  if (matched === ids.length || matched >= keys.length) return [];
  const isUsed = new Uint8Array(keys.length);
  for (const place of places) if (place !== UNMATCHED) isUsed[place] = 1;
  const spareKeys = keys.filter((_, place) => !isUsed[place]);
  const spareIds = ids.filter(
    (id, row): id is FeatureId => id !== null && places[row] === UNMATCHED,
  );

  const byLooseKey = new Map(spareKeys.map((key) => [loosely(key), key]));
  const nearMisses = spareIds.filter((id) => byLooseKey.has(loosely(id)));
  const areFew = matched * 2 < Math.min(ids.length, keys.length);
  if (!areFew && nearMisses.length === 0) return [];

  const detail =
    nearMisses.length > 0
      ? `${nearMisses.length} more differ only in spelling, such as the ids ${examplesOf(nearMisses)} and the keys ${examplesOf(nearMisses.slice(0, EXAMPLES).map((id) => byLooseKey.get(loosely(id))!))}. Spell them alike.`
      : `${spareIds.length > 0 ? `The others have ids like ${examplesOf(spareIds)}` : 'The others have no id'}, and the table has keys like ${examplesOf(spareKeys)}. Check uniqueId and the table's id.`;
  const message = `${matched} of the ${ids.length} loaded features match one of the table's ${keys.length} keys. ${detail}`;
  return [{ code: 'table-unmatched', message }];
}
