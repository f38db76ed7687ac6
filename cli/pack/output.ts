import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { SIGNALS } from '../supervisor/supervise';
import { MANIFEST, VALUES_FOLDER, type Manifest } from '../tile-set';
import type { TileAddress } from '../tiles/fragments';
import { entriesOf, replacedEntries } from './replaced';

const DRAFT = /^\.pack-(\d+)$/;

const remove = (path: string): void =>
  fs.rmSync(path, { recursive: true, force: true });

const draftOf = (folder: string, pid: number): string =>
  join(folder, `.pack-${pid}`);

export const removeDraft = (folder: string, pid: number): void =>
  remove(draftOf(folder, pid));

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function removeIfEmpty(folder: string): void {
  const isFolder = fs
    .lstatSync(folder, { throwIfNoEntry: false })
    ?.isDirectory();
  if (isFolder && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
}

/** An unfinished tile set, in a hidden folder beside the one that it will replace. */
export class Draft {
  private readonly path: string;
  private readonly folders = new Set<string>();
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
    this.path = draftOf(folder, process.pid);
    fs.mkdirSync(join(this.path, 'new'), { recursive: true });
  }

  /** Where to write a file of the new tile set. Its folder exists. */
  pathFor(name: string): string {
    const path = join(this.path, 'new', name);
    const parent = dirname(path);
    if (!this.folders.has(parent)) {
      fs.mkdirSync(parent, { recursive: true });
      this.folders.add(parent);
    }
    return path;
  }

  /** Where to write a file that is never published. */
  scratchPath(name: string): string {
    return join(this.path, name);
  }

  writeTile({ z, x, y }: TileAddress, bytes: Uint8Array): void {
    fs.writeFileSync(this.pathFor(`${z}/${x}/${y}.pbf`), bytes);
  }

  /**
   * Replaces the old tile set. The manifest is removed first and added last, so
   * it never describes a mix of old and new files.
   */
  publish(manifest: Manifest): void {
    const { folder } = this;
    const [fresh, old] = [join(this.path, 'new'), join(this.path, 'old')];
    fs.writeFileSync(this.pathFor(MANIFEST), `${JSON.stringify(manifest)}\n`);
    const entries = entriesOf(manifest);
    const leaving = replacedEntries(folder, entries);
    const moves = [
      ...leaving.map((name) => [folder, old, name]),
      ...[...entries, MANIFEST].map((name) => [fresh, folder, name]),
    ] as [from: string, to: string, name: string][];
    const done: typeof moves = [];
    try {
      for (const [from, to, name] of moves) {
        fs.mkdirSync(dirname(join(to, name)), { recursive: true });
        fs.renameSync(join(from, name), join(to, name));
        done.unshift([from, to, name]);
      }
    } catch (error) {
      for (const [from, to, name] of done) {
        fs.renameSync(join(to, name), join(from, name));
      }
      throw error;
    }
    if (leaving.some((name) => dirname(name) === VALUES_FOLDER)) {
      removeIfEmpty(join(folder, VALUES_FOLDER));
    }
  }

  /** Removes what is left of the draft, published or not. */
  close(): void {
    remove(this.path);
    if (this.madeFolder) removeIfEmpty(this.folder);
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };
}
