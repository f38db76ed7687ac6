// Which files of the output folder are an earlier pack's, and so may be replaced.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../readers/messages';
import {
  ARCHIVE,
  hasArchive,
  MANIFEST,
  readManifest,
  releaseFolder,
  VALUES_FOLDER,
  zoomsOf,
  type Manifest,
  type Zooms,
} from '../tile-set';
import type { PackOptions } from './options';

const TILE_PATH = /^\d+([\\/]\d+\.pbf)?$/;
const VALUE_PATH = /^\d+([\\/](ids|(cells|properties)-\d+)\.parquet)?$/;
/** Hidden files that file managers create in folders. */
const LITTER = /(^|[\\/])(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

const tileEntries = (zooms: Zooms, inArchive: boolean): string[] =>
  inArchive ? [ARCHIVE] : zoomsOf(zooms).map(String);

/** The files and folders of a tile set, apart from its manifest. */
export function entriesOf(manifest: Manifest): string[] {
  const { values } = manifest.vector_data_view;
  return [
    ...tileEntries(manifest, hasArchive(manifest)),
    ...(values ? [releaseFolder(values.release)] : []),
  ];
}

const inTheWay = (folder: string, path: string): InputError =>
  new InputError(
    `${folder} holds ${path}, which pack did not write and would have to replace. Move it, or choose another --out.`,
  );

/** The first path within an entry that pack did not write, which is `''` for the entry itself. */
function strayIn(
  folder: string,
  entry: string,
  isListed: boolean,
): string | undefined {
  const path = join(folder, entry);
  const stats = fs.lstatSync(path);
  if (entry === ARCHIVE || entry === MANIFEST)
    return isListed && stats.isFile() ? undefined : '';
  if (!stats.isDirectory()) return '';
  // A release is named after its content, so one of the same name is ours even if unlisted.
  const isOurs = (name: string): boolean =>
    dirname(entry) === VALUES_FOLDER
      ? VALUE_PATH.test(name)
      : isListed && TILE_PATH.test(name);
  return fs
    .readdirSync(path, { recursive: true, encoding: 'utf8' })
    .find((name) => !LITTER.test(name) && !isOurs(name));
}

/** Throws unless pack wrote all of an entry. `isListed` says whether the old tile set has it. */
export function checkReplaceable(
  folder: string,
  entry: string,
  isListed: boolean,
): void {
  const stray = strayIn(folder, entry, isListed);
  if (stray !== undefined) throw inTheWay(folder, join(entry, stray));
}

/** The entries of `folder` that give way to a tile set with these. Throws if one of them is not ours. */
export function replacedEntries(folder: string, arriving: string[]): string[] {
  const hasTileSet = fs.existsSync(join(folder, MANIFEST));
  const listed = hasTileSet ? entriesOf(readManifest(folder)) : [];
  const touched = [...new Set([...listed, ...arriving])].filter((entry) =>
    fs.existsSync(join(folder, entry)),
  );
  for (const entry of touched)
    checkReplaceable(folder, entry, listed.includes(entry));
  return [...(hasTileSet ? [MANIFEST] : []), ...touched];
}

/** Throws if the flags alone show that the tile set could not be published. */
export function checkFolder(options: PackOptions): void {
  const { out, layout, pmtiles = false } = options;
  if (!fs.existsSync(out)) return;
  if (!fs.statSync(out).isDirectory()) {
    throw new InputError(`--out ${out} is a file. Name a folder.`);
  }
  const values = fs.lstatSync(join(out, VALUES_FOLDER), {
    throwIfNoEntry: false,
  });
  if (layout === 'columns' && values && !values.isDirectory()) {
    throw inTheWay(out, VALUES_FOLDER);
  }
  replacedEntries(out, tileEntries(options, pmtiles));
}
