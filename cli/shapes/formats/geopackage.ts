import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Feature, Geometry } from 'geojson';
import { wkbToGeojson } from 'hyparquet/src/wkb.js';
import sqlite, { type Database } from 'node-sqlite3-wasm';
import { LIMITS } from '../../../readers/limits';
import {
  counted,
  InputError,
  quote,
  type Notes,
} from '../../../readers/messages';
import {
  decoding,
  readWhole,
  type InputFile,
} from '../../../readers/files/file';
import type { Layer } from './layer';
import { toDegrees } from '../projection';

interface LayerRow {
  name: string;
  geometry: string;
  organization: string | null;
  code: number | null;
  definition: string | null;
  /** WKT 2, for a system that WKT 1 cannot state. */
  definition_12_063?: string | null;
}

const FORMAT = 'GeoPackage';
/** These bytes of the header are 2 for a write-ahead log, which this build of SQLite cannot open. */
const JOURNAL_BYTES = [18, 20] as const;
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const IS_EMPTY = 0b1_0000;

/** Views are left out, since a view is a program and may never end. */
const LAYERS = `
  SELECT table_name AS name, column_name AS geometry,
    organization_coordsys_id AS code, gpkg_spatial_ref_sys.*
  FROM gpkg_geometry_columns
  JOIN sqlite_master ON lower(sqlite_master.name) = lower(table_name) AND type = 'table'
  LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)`;

/** Works on a copy, since SQLite writes a lock beside the file that it opens. */
async function withDatabase<Result>(
  file: InputFile,
  query: (database: Database) => Result,
): Promise<Result> {
  const bytes = await readWhole(file);
  const folder = fs.mkdtempSync(join(tmpdir(), 'geopackage-'));
  try {
    const copy = join(folder, 'copy');
    fs.writeFileSync(
      copy,
      bytes.length > 20 ? bytes.fill(1, ...JOURNAL_BYTES) : bytes,
    );
    return await decoding(file.path, FORMAT, () => {
      const database = new sqlite.Database(copy, { readOnly: true });
      try {
        return query(database);
      } finally {
        database.close();
      }
    });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function geometryOf(path: string, blob: unknown): Geometry | null {
  if (!(blob instanceof Uint8Array) || blob[3]! & IS_EMPTY) return null;
  const view = new DataView(blob.buffer, blob.byteOffset, blob.byteLength);
  const offset = 8 + ENVELOPE_BYTES[(blob[3]! >> 1) & 0b111]!;
  try {
    return wkbToGeojson({ view, offset });
  } catch (error) {
    if (error instanceof RangeError) throw error;
    throw new InputError(
      `${path} has curves or surfaces. Convert them to lines, as ogr2ogr -nlt CONVERT_TO_LINEAR does.`,
    );
  }
}

function featuresOf(
  path: string,
  database: Database,
  layer: LayerRow,
): Feature[] {
  const flags = database
    .all(
      "SELECT name FROM pragma_table_info(?) WHERE upper(type) = 'BOOLEAN'",
      [layer.name],
    )
    .map(({ name }) => name);
  const statement = database.prepare(
    `SELECT * FROM "${layer.name.replaceAll('"', '""')}"`,
  );
  const features: Feature[] = [];
  try {
    for (const row of statement.iterate()) {
      const cells = Object.entries(row)
        .filter(
          ([name, value]) =>
            name !== layer.geometry && !(value instanceof Uint8Array),
        )
        .map(
          ([name, value]) =>
            [
              name,
              flags.includes(name) && value !== null ? Boolean(value) : value,
            ] as const,
        );
      const geometry = geometryOf(path, row[layer.geometry])!;
      const count = features.push({
        type: 'Feature',
        properties: Object.fromEntries(cells),
        geometry,
      });
      if (count > LIMITS.features) {
        throw new InputError(
          `${path} has more than the limit of ${counted(LIMITS.features, 'feature')} in ${quote(layer.name)}. Split it by region.`,
        );
      }
    }
  } finally {
    statement.finalize();
  }
  return features;
}

export async function geoPackageLayers(
  file: InputFile,
  notes: Notes,
): Promise<Layer[]> {
  const { path, stored } = file;
  if (stored && fs.statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) {
    throw new InputError(
      `${path} has changes that are not yet in it. Close the program that has it open.`,
    );
  }
  const rows = await withDatabase(file, (database) => {
    const [found] = database.all(
      "SELECT count(*) AS tables FROM sqlite_master WHERE type = 'table' AND name IN ('gpkg_geometry_columns', 'gpkg_spatial_ref_sys')",
    );
    return found!['tables'] === 2
      ? (database.all(LAYERS) as unknown as LayerRow[])
      : [];
  });
  if (rows.length === 0) {
    throw new InputError(
      `${path} is a SQLite database, but not a GeoPackage with a table of features. Export the shapes as one.`,
    );
  }
  return rows.map((layer) => ({
    name: layer.name,
    async read() {
      const features = await withDatabase(file, (database) =>
        featuresOf(path, database, layer),
      );
      const { organization, code } = layer;
      const system = {
        epsg:
          organization?.toUpperCase() === 'EPSG'
            ? (code ?? undefined)
            : undefined,
        definition:
          [layer.definition, layer.definition_12_063].find((text) =>
            /^(PROJ|GEO[GD]|COMP|BOUND)/.test(text ?? ''),
          ) ?? undefined,
      };
      return toDegrees(path, features, system, notes);
    },
  }));
}
