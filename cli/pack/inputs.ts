import {
  InputError,
  quote,
  quoteAll,
  type Notes,
} from '../../readers/messages';
import { openFile } from '../open-file';
import { sampleLength } from '../../readers/join/sample';
import { hasColumn } from '../../readers/header';
import { openKeyed, openTable, sourcesOf } from '../../readers/open-table';
import { bucketed } from '../../readers/reshape/buckets';
import { filtered } from '../../readers/reshape/where';
import { firstRows, type Table } from '../../readers/table';
import { checkKey, placesOf } from '../shapes/features';
import { chooseLayer, layersOf } from '../shapes/layers';
import type { Places } from '../shapes/places';
import { pointsIn } from '../shapes/points';
import { wktIn } from '../shapes/wkt-column';
import type { PackOptions } from './options';

const sampled = (table: Table, { isTrial }: PackOptions): Table =>
  isTrial ? firstRows(table, sampleLength(table)) : table;

async function openPlaces(options: PackOptions, notes: Notes): Promise<Places> {
  const { shapes: path, id, lon, lat, object, sheet, encoding } = options;
  const part = options.table
    ? ({ flag: 'object', name: object } as const)
    : ({ flag: 'sheet', name: sheet } as const);
  const openOwn = async (wanted: string[]): Promise<Table> => {
    const search = options.table
      ? { wanted }
      : { wanted, header: options.header };
    const sources = await sourcesOf(await openFile(path), options, notes);
    return sampled(
      await openTable(path, sources, search, part, notes),
      options,
    );
  };
  if (lon && lat) {
    const table = await openOwn([...(id ? [id] : []), lon, lat]);
    return pointsIn(table, { ...options, lon, lat }, notes);
  }
  const layers = await layersOf(await openFile(path), encoding, notes);
  // A file that is no table either is refused below, for holding no shapes.
  const table =
    layers.length === 0 &&
    (await openOwn([]).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    }));
  const written = table && (await wktIn(table, notes));
  if (written) return written;
  const features = await chooseLayer(path, layers, object).read();
  const places = placesOf(path, features, id, notes);
  if (id) checkKey(places, features, id);
  return places;
}

async function openJoined(
  path: string,
  options: PackOptions,
  notes: Notes,
): Promise<Table> {
  const sources = await sourcesOf(await openFile(path), options, notes);
  const key = options.tableId ?? options.id!;
  return sampled(await openKeyed(path, sources, key, options, notes), options);
}

/** Throws unless one of the two files has each of these columns. */
export function checkInEither(
  flag: string,
  names: readonly string[],
  own: Table,
  table: Table,
): void {
  const unknown = names.find(
    (name) => !hasColumn(own, name) && !hasColumn(table, name),
  );
  if (!unknown) return;
  throw new InputError(
    `--${flag} names ${quote(unknown)}, which neither file has. The shapes have ${quoteAll(own.columns)}, and the table has ${quoteAll(table.columns)}.`,
  );
}

/** Opens the shapes and the table, with `--where` and `--bucket` applied. */
export async function openInputs(
  options: PackOptions,
  notes: Notes,
): Promise<{ places: Places; table?: Table }> {
  const { where = [], bucket = [] } = options;
  const places = await openPlaces(options, notes);
  if (!options.table) {
    const table = await bucketed(
      filtered(places.table, where),
      bucket,
      options,
      notes,
    );
    return { places: { ...places, table } };
  }
  const table = await openJoined(options.table, options, notes);
  checkInEither(
    'where',
    where.map(({ column }) => column),
    places.table,
    table,
  );
  const ofRows = where.filter(({ column }) => hasColumn(table, column));
  const ofShapes = where.filter((setting) => !ofRows.includes(setting));
  return {
    places: { ...places, table: filtered(places.table, ofShapes) },
    table: await bucketed(filtered(table, ofRows), bucket, options, notes),
  };
}
