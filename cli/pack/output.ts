import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { SIGNALS } from '../supervisor/supervise';
import { MANIFEST, type Manifest } from '../tile-set';
import type { TileAddress } from '../tiles/fragments';
import { entriesOf, replacedEntries } from './replaced';
import { finishSwap, planOf, removeIfEmpty, swap } from './swap';

const DRAFT = /^\.pack-(\d+)$/;
const LONGEST_SWAP_MS = 3000;

const remove = (path: string): void =>
  fs.rmSync(path, { recursive: true, force: true });

const draftOf = (folder: string, pid: number): string =>
  join(folder, `.pack-${pid}`);

/** Removes the draft of a run that was killed, once the folder needs nothing in it. */
export function removeDraft(folder: string, pid: number): void {
  finishSwap(folder, draftOf(folder, pid));
  remove(draftOf(folder, pid));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** A killed run's id may linger, or pass to another process. But no swap takes long. */
async function isAbandoned(folder: string, pid: number): Promise<boolean> {
  if (pid === process.pid || !isRunning(pid)) return true;
  const plan = planOf(draftOf(folder, pid));
  if (fs.existsSync(plan)) await setTimeout(LONGEST_SWAP_MS);
  return fs.existsSync(plan);
}

/** Clears up after the runs that were killed. */
export async function mendFolder(folder: string): Promise<void> {
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) return;
  for (const entry of fs.readdirSync(folder)) {
    const pid = Number(DRAFT.exec(entry)?.[1]);
    if (pid && (await isAbandoned(folder, pid))) removeDraft(folder, pid);
  }
}

/** An unfinished tile set, in a hidden folder beside the one that it will replace. */
export class Draft {
  private readonly path: string;
  private readonly folders = new Set<string>();
  private readonly madeFolder: boolean;

  constructor(private readonly folder: string) {
    this.madeFolder = fs.mkdirSync(folder, { recursive: true }) !== undefined;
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
    fs.writeFileSync(this.pathFor(MANIFEST), `${JSON.stringify(manifest)}\n`);
    const entries = entriesOf(manifest);
    swap(this.folder, this.path, {
      leaving: replacedEntries(this.folder, entries),
      arriving: [...entries, MANIFEST],
    });
  }

  /** Removes what is left of the draft, published or not. */
  close(): void {
    // The plan goes first, since it must never describe a draft that is half removed.
    remove(planOf(this.path));
    remove(this.path);
    if (this.madeFolder) removeIfEmpty(this.folder);
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.close();
    process.kill(process.pid, signal);
  };
}
