import type { Feature } from 'geojson';
import {
  InputError,
  quote,
  quoteAll,
  type Notes,
} from '../../readers/messages';
import { hasColumn, keyParts } from '../../readers/header';
import { cellOf, tableOf, valueIn, type Row } from '../../readers/records';
import { addGeometry, noParts } from './geometry';
import type { Places } from './places';

const hasTwoIds = ({ id, properties }: Feature): boolean =>
  cellOf(properties?.['id'] ?? id) !== cellOf(id);

/** Features as a table of their properties. With the `id` "id", their own ids are a column too. */
export function placesOf(
  path: string,
  features: readonly Feature[],
  id: string | undefined,
  notes: Notes,
): Places {
  if (features.length === 0) throw new InputError(`${path} has no features.`);
  const hasOwnIds = features.some((feature) => (feature.id ?? null) !== null);
  const takesOwnIds = id === 'id' && hasOwnIds;
  if (takesOwnIds && features.some(hasTwoIds)) {
    notes.add(
      'two-ids',
      `The features of ${path} have both their own ids and a different property "id". Their own were taken; to take the property, rename it.`,
    );
  }
  const rows = features.map(({ id: own, properties }): Row =>
    takesOwnIds ? { ...properties, id: own } : (properties ?? {}),
  );
  const table = tableOf(path, 'feature', rows);
  const { columns } = table;
  return {
    table,
    partsOf(_, line) {
      const parts = noParts();
      addGeometry(
        parts,
        features[line - 1]!.geometry,
        `${path}, feature ${line}`,
      );
      return parts;
    },
    valueAt: (line, column) => valueIn(rows[line - 1]!, columns[column]!),
    isText: (column) =>
      !rows.some((row) =>
        /number|bigint|boolean/.test(typeof valueIn(row, columns[column]!)),
      ),
  };
}

export function checkKey(
  { table }: Places,
  features: readonly Feature[],
  id: string,
): void {
  const lacking = keyParts(table, id).find((name) => !hasColumn(table, name));
  if (lacking === undefined) return;
  const hint = features.some((feature) => feature.id !== undefined)
    ? '; --id id takes their own ids'
    : '';
  throw new InputError(
    `The features of ${table.path} have no property ${quote(lacking)}. They have ${quoteAll(table.columns)}${hint}.`,
  );
}
