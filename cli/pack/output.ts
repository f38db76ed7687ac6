import * as fs from 'node:fs';
import { join, relative } from 'node:path';
import { InputError } from '../messages';
import {
  MANIFEST,
  readManifest,
  zoomsOf,
  type Manifest,
  type Zooms,
} from '../tile-set';
import type { TileAddress } from '../tiles/fragments';

const DRAFT = /^\.pack-(\d+)$/;
const TILE_PATH = /^\d+([\\/]\d+\.pbf)?$/;
/** Hidden files that file managers create in folders. */
const LITTER = /(^|[\\/])(\.DS_Store|Thumbs\.db|desktop\.ini)$/;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const remove = (path: string): void =>
  fs.rmSync(path, { recursive: true, force: true });

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** The entries of `folder` that a new tile set replaces. Throws if one of them is not ours. */
export function replacedEntries(folder: string, zooms: Zooms): string[] {
  if (!fs.existsSync(folder)) return [];
  if (!fs.statSync(folder).isDirectory()) {
    throw new InputError(`--out ${folder} is a file. Name a folder.`);
  }
  const hasTileSet = fs.existsSync(join(folder, MANIFEST));
  const oldZooms = hasTileSet ? zoomsOf(readManifest(folder)) : [];
  const touched = [...new Set([...oldZooms, ...zoomsOf(zooms)])].filter((z) =>
    fs.existsSync(join(folder, `${z}`)),
  );
  for (const z of touched) {
    const path = join(folder, `${z}`);
    const stray = fs.lstatSync(path).isDirectory()
      ? fs
          .readdirSync(path, { recursive: true, encoding: 'utf8' })
          .filter((entry) => !LITTER.test(entry))
          .find((entry) => !oldZooms.includes(z) || !TILE_PATH.test(entry))
      : '';
    if (stray !== undefined) {
      throw new InputError(
        `${folder} holds ${relative(folder, join(path, stray))}, which pack did not write and would have to replace. Move it, or choose another --out.`,
      );
    }
  }
  return [...(hasTileSet ? [MANIFEST] : []), ...touched.map(String)];
}

/** An unfinished tile set, in a hidden folder beside the one that it will replace. */
export class Draft {
  private readonly path: string;
  private readonly columns = new Set<string>();
  private readonly madeFolder: boolean;

  constructor(private readonly folder: string) {
    this.madeFolder = fs.mkdirSync(folder, { recursive: true }) !== undefined;
    for (const entry of fs.readdirSync(folder)) {
      const pid = Number(DRAFT.exec(entry)?.[1]);
      if (pid === process.pid || (pid && !isRunning(pid))) {
        remove(join(folder, entry));
      }
    }
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
    this.path = join(folder, `.pack-${process.pid}`);
    fs.mkdirSync(join(this.path, 'new'), { recursive: true });
  }

  has({ z, x, y }: TileAddress): boolean {
    return fs.existsSync(`${this.path}/new/${z}/${x}/${y}.pbf`);
  }

  write({ z, x, y }: TileAddress, bytes: Uint8Array): void {
    const column = `${this.path}/new/${z}/${x}`;
    if (!this.columns.has(column)) {
      fs.mkdirSync(column, { recursive: true });
      this.columns.add(column);
    }
    fs.writeFileSync(`${column}/${y}.pbf`, bytes);
  }

  /**
   * Replaces the old tile set. The manifest is removed first and added last, so
   * it never describes a mix of old and new tiles.
   */
  publish(manifest: Manifest): void {
    const { folder } = this;
    const [fresh, old] = [join(this.path, 'new'), join(this.path, 'old')];
    const arriving = [...fs.readdirSync(fresh), MANIFEST];
    fs.writeFileSync(join(fresh, MANIFEST), `${JSON.stringify(manifest)}\n`);
    fs.mkdirSync(old);
    const moves = [
      ...replacedEntries(folder, manifest).map((name) => [folder, old, name]),
      ...arriving.map((name) => [fresh, folder, name]),
    ] as [from: string, to: string, name: string][];
    const done: typeof moves = [];
    try {
      for (const [from, to, name] of moves) {
        fs.renameSync(join(from, name), join(to, name));
        done.unshift([from, to, name]);
      }
    } catch (error) {
      for (const [from, to, name] of done) {
        fs.renameSync(join(to, name), join(from, name));
      }
      throw error;
    }
  }

  /** Removes what is left of the draft, published or not. */
  close(): void {
    remove(this.path);
    if (this.madeFolder && fs.readdirSync(this.folder).length === 0) {
      fs.rmdirSync(this.folder);
    }
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };
}
