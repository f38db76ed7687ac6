import type { Feature, Geometry } from 'geojson';
import { toPlainValue } from '../../../addon/model/values';
import { LIMITS } from '../../../readers/limits';
import {
  counted,
  InputError,
  quote,
  type Notes,
} from '../../../readers/messages';
import { decoding, type InputFile } from '../../../readers/files/file';
import { ParquetFile } from '../../../readers/formats/parquet';
import { cellOf } from '../../../readers/records';
import type { System } from '../systems/definition';
import type { Layer } from './layer';
import { toDegrees } from '../projection';

interface ProjJson {
  id?: { authority: string; code: number | string };
}

/** GeoParquet's metadata. */
interface Geo {
  primary_column: string;
  columns: Record<string, { encoding: string; crs?: ProjJson | string | null }>;
}

function systemOf(crs: ProjJson | string | null | undefined): System {
  if (!crs) return {};
  if (typeof crs !== 'string') {
    if (crs.id?.code === 'CRS84') return {};
    return {
      epsg: crs.id?.authority === 'EPSG' ? Number(crs.id.code) : undefined,
      definition: crs,
    };
  }
  if (crs.startsWith('{')) return systemOf(JSON.parse(crs) as ProjJson);
  if (crs.endsWith('CRS84')) return {};
  return {
    epsg: Number(/^(?:EPSG|srid):(\d+)$/i.exec(crs)?.[1]) || undefined,
    definition: crs,
  };
}

/** The column of shapes, by GeoParquet's metadata or else by Parquet's own type. */
function geometryColumn({
  path,
  metadata,
}: ParquetFile): { name: string; system: System } | undefined {
  const text = metadata.key_value_metadata?.find(
    ({ key }) => key === 'geo',
  )?.value;
  if (text) {
    const { primary_column: name, columns } = JSON.parse(text) as Geo;
    const { encoding, crs } = columns[name]!;
    if (encoding === 'WKB') return { name, system: systemOf(crs) };
    throw new InputError(
      `${path} holds its shapes in GeoArrow's encoding ${quote(encoding)}, which pack does not read. Save it with WKB.`,
    );
  }
  for (const { name, logical_type: type } of metadata.schema) {
    if (type?.type === 'GEOMETRY' || type?.type === 'GEOGRAPHY')
      return { name, system: systemOf(type.crs) };
  }
  return undefined;
}

async function featuresOf(
  file: ParquetFile,
  geometry: string,
): Promise<Feature[]> {
  if (file.metadata.num_rows > LIMITS.features) {
    throw new InputError(
      `${file.path} has more than the limit of ${counted(LIMITS.features, 'feature')}. Split it by region.`,
    );
  }
  const names = file.columns.filter(
    (name) => name !== geometry && !/(^|_)bbox$/.test(name),
  );
  const plain = (value: unknown): unknown =>
    value instanceof Date ? cellOf(value) : toPlainValue(value);
  const features: Feature[] = [];
  for await (const [geometries, ...columns] of file.groups([
    geometry,
    ...names,
  ])) {
    geometries!.forEach((shape, row) => {
      const cells = names.map(
        (name, i) => [name, plain(columns[i]![row])] as const,
      );
      features.push({
        type: 'Feature',
        properties: Object.fromEntries(cells),
        geometry: shape as Geometry,
      });
    });
  }
  return features;
}

export async function geoParquetLayers(
  input: InputFile,
  notes: Notes,
): Promise<Layer[]> {
  const file = await ParquetFile.open(input);
  const column = await decoding(file.path, 'GeoParquet file', () =>
    geometryColumn(file),
  );
  if (!column) return [];
  const read = async (): Promise<Feature[]> =>
    toDegrees(
      file.path,
      await featuresOf(file, column.name),
      column.system,
      notes,
    );
  return [{ name: '', read }];
}
