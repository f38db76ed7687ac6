import type { Feature } from 'geojson';
import { feature as fromTopology } from 'topojson-client';
import { InputError, quote, quoteAll, type Notes } from '../messages';
import { findColumns } from '../read/header';
import { readJson } from '../read/json';
import type { Table } from '../read/table';
import type { TextFile } from '../read/text';
import { addGeometry, noParts } from './geometry';
import { ShapeSet, type ShapeFile } from './shape-set';

type Topology = Parameters<typeof fromTopology>[0];

interface Document {
  type?: string;
  features?: unknown;
  crs?: { properties?: { name?: unknown } };
}

function topologyObject(
  path: string,
  topology: Topology,
  name?: string,
): unknown {
  const names = Object.keys(topology.objects ?? {});
  const chosen = name ?? (names.length === 1 ? names[0] : undefined);
  if (chosen === undefined || !names.includes(chosen)) {
    throw new InputError(
      `${path} holds the objects ${quoteAll(names)}. Name one with --object.`,
    );
  }
  try {
    return fromTopology(topology, topology.objects[chosen]!);
  } catch {
    throw new InputError(`${path} is damaged TopoJSON. Export it again.`);
  }
}

function featuresOf(path: string, json: unknown, object?: string): Feature[] {
  const { type, features, crs } = (json ?? {}) as Document;
  if (type === 'Topology') {
    return featuresOf(path, topologyObject(path, json as Topology, object));
  }
  // EPSG codes for systems of longitude and latitude start at 4000.
  const system = /EPSG:.*?(\d+)$/i.exec(String(crs?.properties?.name))?.[1];
  if (system && /^(2\d{3,4}|3\d{3,4}|900913)$/.test(system)) {
    throw new InputError(
      `${path} is projected (EPSG:${system}). Reproject to WGS 84, as with ogr2ogr -t_srs EPSG:4326.`,
    );
  }
  const list = type === 'Feature' ? [json] : (features ?? json);
  const isFeature = (item: unknown): boolean =>
    typeof item === 'object' &&
    item !== null &&
    ('geometry' in item || 'properties' in item);
  if (Array.isArray(list) && list.every(isFeature)) return list as Feature[];
  throw new InputError(
    `${path} holds no GeoJSON features and no TopoJSON. Export it as a FeatureCollection.`,
  );
}

function asText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

const hasTwoIds = ({ id, properties }: Feature): boolean =>
  asText(properties?.['id'] ?? id) !== asText(id);

/** Reads GeoJSON or TopoJSON. The `id` may be a property, or `id` for the feature's own. */
export async function readGeoJson(
  file: TextFile,
  { id, object }: { id: string; object?: string },
  notes: Notes,
): Promise<ShapeFile> {
  const { path } = file;
  const json = await readJson(
    file,
    'Shapes are GeoJSON or TopoJSON; for a table of points, give --lon and --lat.',
  );
  const features = featuresOf(path, json, object);
  if (features.length === 0) throw new InputError(`${path} has no features.`);
  const hasOwnIds = features.some((feature) => (feature.id ?? null) !== null);
  if (id === 'id' && hasOwnIds && features.some(hasTwoIds)) {
    notes.add(
      `The features of ${path} have both their own ids and a different property "id". Their own were taken; to take the property, rename it.`,
    );
  }
  const records = features.map(
    (feature): Map<string, unknown> =>
      new Map(
        Object.entries({
          ...feature.properties,
          ...(id === 'id' && hasOwnIds && { id: feature.id }),
        }),
      ),
  );
  const names = new Set<string>();
  for (const record of records)
    for (const name of record.keys()) names.add(name);
  const columns = [...names];
  const [keyColumn] = findColumns(columns, id);
  if (keyColumn === undefined) {
    throw new InputError(
      `The features of ${path} have no property ${quote(id)}. They have ${quoteAll(columns)}${hasOwnIds ? '; --id id takes their own ids' : ''}.`,
    );
  }

  const set = new ShapeSet(path);
  for (const [index, { geometry }] of features.entries()) {
    const parts = noParts();
    const label = `feature ${index + 1}`;
    addGeometry(parts, geometry, `${path}, ${label}`);
    const key = records[index]!.get(columns[keyColumn]!);
    if (typeof key === 'number' && Math.abs(key) > Number.MAX_SAFE_INTEGER) {
      throw new InputError(
        `${path}, ${label}: the key ${key} is too large to be exact as a number. Write it in quotes.`,
      );
    }
    set.add(typeof key === 'number' ? key : asText(key), parts, label);
  }

  const table: Table = {
    path,
    columns,
    delimiter: ',',
    unit: 'feature',
    scan(visit) {
      for (const [index, record] of records.entries()) {
        visit(
          columns.map((name) => asText(record.get(name))),
          index + 1,
        );
      }
      return Promise.resolve();
    },
  };
  const isText = (column: number): boolean =>
    !records.some((record) =>
      /number|boolean/.test(typeof record.get(columns[column]!)),
    );
  return { shapes: set.finish(notes), table, keyColumn, isText };
}
