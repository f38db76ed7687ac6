import { existsSync } from 'node:fs';
import type { Feature } from 'geojson';
import { parseShp } from 'shpjs';
import { InputError, type Notes } from '../../../readers/messages';
import {
  damaged,
  decoding,
  readWhole,
  type InputFile,
} from '../../../readers/files/file';
import { openFile } from '../../open-file';
import { toDegrees } from '../projection';
import { readDbf } from '../../../readers/formats/dbf';

/** Opens the part of a shapefile that has this extension, if there is one. */
export type Sibling = (extension: string) => Promise<InputFile | undefined>;

const LENGTH_OFFSET = 24;

const onDisk =
  (path: string): Sibling =>
  async (extension) => {
    const stem = path.replace(/\.shp(\.gz)?$/i, '');
    const found = [extension, extension.toUpperCase(), `${extension}.gz`]
      .map((each) => `${stem}.${each}`)
      .find(existsSync);
    return found ? openFile(found) : undefined;
  };

export async function readShapefile(
  file: InputFile,
  encoding: string | undefined,
  notes: Notes,
  sibling = onDisk(file.path),
): Promise<Feature[]> {
  const { path } = file;
  const textOf = async (extension: string): Promise<string | undefined> => {
    const part = await sibling(extension);
    return part && new TextDecoder().decode(await readWhole(part)).trim();
  };
  const dbf = await sibling('dbf');
  if (!dbf) {
    throw new InputError(
      `${path} has no .dbf beside it, which holds its keys. Keep a shapefile's parts together.`,
    );
  }
  const bytes = Buffer.from((await readWhole(file)).buffer);
  const geometries = await decoding(path, 'shapefile', () => {
    // The library would stop at the cut without a word. The length is in 16-bit words.
    const length = 2 * bytes.readInt32BE(LENGTH_OFFSET);
    if (length > bytes.length) throw new Error('it is cut short');
    return parseShp(bytes.subarray(0, length));
  });
  const cpg = await textOf('cpg');
  const rows = await readDbf(
    dbf.path,
    await readWhole(dbf),
    { cpg, encoding },
    notes,
  );
  if (rows.length !== geometries.length) {
    throw damaged(
      path,
      'shapefile',
      `it has ${geometries.length} shapes for ${rows.length} rows`,
    );
  }
  const features = rows.flatMap((properties, i): Feature[] =>
    properties
      ? [{ type: 'Feature', properties, geometry: geometries[i]! }]
      : [],
  );

  const definition = await textOf('prj');
  if (definition) return toDegrees(path, features, { definition }, notes);
  const [west, east] = [bytes.readDoubleLE(36), bytes.readDoubleLE(52)];
  if (Math.max(-west, east) > 360) {
    throw new InputError(
      `${path} is projected, and has no .prj beside it to say how. Keep a shapefile's parts together.`,
    );
  }
  notes.add(
    'no-projection',
    `${path} has no .prj beside it, and was taken to be in longitude and latitude.`,
  );
  return features;
}
