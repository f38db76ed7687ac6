import { existsSync } from 'node:fs';
import type { Feature } from 'geojson';
import { InputError, type Notes } from '../../../readers/messages';
import {
  decoding,
  readWhole,
  type InputFile,
} from '../../../readers/files/file';
import { openFile } from '../../open-file';
import { toDegrees } from '../projection';
import { readDbf } from '../../../readers/formats/dbf';
import { readShp } from './shp';

/** Opens the part of a shapefile that has this extension, if there is one. */
export type Sibling = (extension: string) => Promise<InputFile | undefined>;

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
  const cpg = await textOf('cpg');
  const rows = await readDbf(
    dbf.path,
    await readWhole(dbf),
    { cpg, encoding },
    notes,
  );
  const bytes = await readWhole(file);
  const shx = await sibling('shx');
  const index = shx && (await readWhole(shx));
  const geometries = await decoding(path, 'shapefile', () =>
    readShp(bytes, index, rows.length),
  );
  const features = rows.flatMap((properties, i): Feature[] =>
    properties
      ? [{ type: 'Feature', properties, geometry: geometries[i]! }]
      : [],
  );

  const definition = await textOf('prj');
  if (definition) return toDegrees(path, features, { definition }, notes, true);
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const [west, east] = [
    header.getFloat64(36, true),
    header.getFloat64(52, true),
  ];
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
