import { STATE_NAMES } from 'dummy/datasets/state-names';
import type { Row } from './read-csv';

export type Geography = 'counties' | 'states';

/** A place as the map's own data has it. */
export interface Place {
  fips: string;
  name: string;
}

/** The column that says where each row is. */
interface Key {
  geography: Geography;
  key: string;
  fipsOf: (row: Row) => string | undefined;
}

/** Most small numbers are some state's code, so only the column's name can tell codes from ranks or counts. */
const STATE_CODE_NAME = /^st(ate)?[\W_]*(fp\d*|code|id|number)?$|fips|geo.?id/i;
const CENSUS_PREFIX = /^\d{7}us/;

/** The column and the geography that match in the most rows. Of equals, names win over numbers. */
export function findKey(rows: Row[], places: Record<Geography, Place[]>): Key {
  const columns = Object.keys(rows[0] ?? {});
  const candidates = (['counties', 'states'] as const).flatMap((geography) => {
    const known = new Map(
      places[geography].flatMap((place) =>
        spellingsOf(place, geography).map((one) => [one, place.fips]),
      ),
    );
    return columns.map((key) => {
      const takesNumbers =
        geography === 'counties' || STATE_CODE_NAME.test(key);
      const fipsOf = (row: Row): string | undefined => {
        const text = row[key]!.toLowerCase();
        if (!takesNumbers && /^\d+$/.test(text)) return undefined;
        return known.get(text.replace(CENSUS_PREFIX, ''));
      };
      return { geography, key, fipsOf, matches: rows.filter(fipsOf).length };
    });
  });
  const score = ({
    geography,
    key,
    matches,
  }: (typeof candidates)[number]): number =>
    // A table of counties often names their states too, which match in a few more rows.
    matches * (geography === 'counties' ? 1.2 : 1) +
    (/\D/.test(rows[0]![key]!) ? 0.5 : 0);
  const [best] = candidates.sort((a, b) => score(b) - score(a));
  if (best && best.matches * 2 > rows.length) return best;
  throw new Error(
    'No column names US counties or states. Give counties by FIPS code, and states by name, by postal code, or by FIPS code in a column called “fips”.',
  );
}

/** A spreadsheet drops a code's leading zero. */
function spellingsOf({ fips, name }: Place, geography: Geography): string[] {
  const postal = Object.entries(STATE_NAMES).flatMap(([code, state]) =>
    state === name ? code : [],
  );
  const names = geography === 'states' ? [name, ...postal] : [];
  return [fips, String(Number(fips)), ...names].map((one) => one.toLowerCase());
}
