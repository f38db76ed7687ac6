import type { Cube } from '../../readers/cube/cube';
import {
  InputError,
  quote,
  quoteAll,
  type Notes,
} from '../../readers/messages';
import { readJson } from '../../readers/formats/json';
import { openText } from '../open-file';
import type { Manifest } from '../tile-set';

type Labels = NonNullable<Manifest['dict_labels']>;

const ADVICE = 'Labels look like {"kpi": {"sold": "Units sold"}}.';

const isRecordOf = (
  value: unknown,
  test: (item: unknown) => boolean,
): boolean =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  Object.values(value).every(test);

/** Reads display names by level and member, and checks them against the dictionary. They override the table's own. */
export async function readLabels(
  path: string,
  { dict = {}, labels: own = {} }: Partial<Cube> = {},
  notes: Notes,
): Promise<Labels> {
  const json = await readJson(await openText(path, notes), ADVICE);
  const isLevel = (level: unknown): boolean =>
    isRecordOf(level, (label) => typeof label === 'string');
  if (!isRecordOf(json, isLevel)) {
    throw new InputError(`${path} does not hold labels. ${ADVICE}`);
  }
  for (const [level, labels] of Object.entries(json as Labels)) {
    if (!Object.hasOwn(dict, level)) {
      throw new InputError(
        `${path} names the level ${quote(level)}, but the levels are ${quoteAll(Object.keys(dict))}.`,
      );
    }
    const members = new Set(dict[level]);
    const strays = Object.keys(labels).filter((member) => !members.has(member));
    if (strays.length > 0) {
      notes.add(
        'stray-labels',
        `${path} has labels that fit no member of ${quote(level)}: ${quoteAll(strays, 5)}.`,
      );
    }
  }
  const merged = Object.entries(json as Labels).map(
    ([level, labels]) => [level, { ...own[level], ...labels }] as const,
  );
  return { ...own, ...Object.fromEntries(merged) };
}
