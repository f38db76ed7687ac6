import { InputError, quoteAll, type Notes } from '../../readers/messages';
import type { InputFile } from '../../readers/files/file';
import { formatOf, refuseNames } from '../../readers/files/format';
import { isJson } from '../../readers/formats/json';
import { decodeText } from '../../readers/files/text';
import { withTimeLimit } from '../supervisor/child';
import { jsonLayers } from './formats/geojson';
import type { Layer } from './formats/layer';
import type { Sibling } from './formats/shapefile';

const SHAPES_NAME = /\.(shp|gpkg|geojson|topojson|json|(geo)?parquet)$/i;

async function layersInArchive(
  file: InputFile,
  encoding: string | undefined,
  notes: Notes,
): Promise<Layer[]> {
  const { isWorkbook, openZip } = await import('../../readers/files/zip');
  const members = await openZip(file);
  if (isWorkbook(members)) return [];
  const likely = members.filter(({ name }) => SHAPES_NAME.test(name));
  if (likely.length === 0) {
    refuseNames(
      file.path,
      members.map(({ name }) => name),
    );
  }
  const layers = [];
  for (const member of likely) {
    const stem = member.name.replace(SHAPES_NAME, '');
    const sibling: Sibling = async (extension) =>
      members
        .find(
          ({ name }) =>
            name.toLowerCase() === `${stem}.${extension}`.toLowerCase(),
        )
        ?.open();
    const found = await layersOf(await member.open(), encoding, notes, sibling);
    const isAlone = found.length === 1;
    const short = stem.replace(/.*\//, '');
    const isTaken = likely.some(
      (other) =>
        other !== member &&
        other.name.replace(/.*\//, '').replace(SHAPES_NAME, '') === short,
    );
    const name = isTaken ? member.name : short;
    layers.push(
      ...found.map((layer) => (isAlone ? { ...layer, name } : layer)),
    );
  }
  return layers;
}

/**
 * The layers of a file; none if it is a table. The library for a format is
 * loaded only here. In an archive, `sibling` finds the other parts of a shapefile.
 */
export async function layersOf(
  file: InputFile,
  encoding: string | undefined,
  notes: Notes,
  sibling?: Sibling,
): Promise<Layer[]> {
  const timed = (layers: Layer[]): Layer[] =>
    layers.map((layer) => ({
      ...layer,
      read: () => withTimeLimit(file.path, () => layer.read()),
    }));
  switch (formatOf(file)) {
    case 'zip':
      return sibling ? [] : layersInArchive(file, encoding, notes);
    case 'shapefile': {
      const { readShapefile } = await import('./formats/shapefile');
      return timed([
        { name: '', read: () => readShapefile(file, encoding, notes, sibling) },
      ]);
    }
    case 'geopackage': {
      const { geoPackageLayers } = await import('./formats/geopackage');
      return timed(
        await withTimeLimit(file.path, () => geoPackageLayers(file, notes)),
      );
    }
    case 'parquet': {
      const { geoParquetLayers } = await import('./formats/geoparquet');
      return timed(await geoParquetLayers(file, notes));
    }
    case 'text': {
      const text = await decodeText(file, encoding, notes);
      return isJson(text) ? jsonLayers(text, notes) : [];
    }
  }
}

export function chooseLayer(
  path: string,
  layers: readonly Layer[],
  name: string | undefined,
): Layer {
  const [first] = layers;
  if (!first) {
    throw new InputError(
      `${path} holds no GeoJSON features or other shapes. Shapes are GeoJSON, TopoJSON, a shapefile, a GeoPackage, GeoParquet or a table with a column of WKT; for a table of points, give --lon and --lat.`,
    );
  }
  if (layers.length === 1 && (name === undefined || !first.name)) return first;
  const chosen = layers.find((layer) => layer.name === name);
  if (chosen) return chosen;
  throw new InputError(
    `${path} holds ${quoteAll(layers.map((layer) => layer.name))}. Name one with --object.`,
  );
}
