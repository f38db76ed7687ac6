// Measures this checkout beside another commit. Each side has a browser of its own, and they take turns.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './browser.mjs';

const SAMPLING = 'bench/lib/sampling.mjs';

/** Builds a commit in a folder that lasts as long as this process, with this checkout's packages. */
export function buildCommit(ref) {
  const tree = `${realpathSync(mkdtempSync(join(tmpdir(), 'bench-against-')))}/`;
  process.on('exit', () => rmSync(tree, { recursive: true, force: true }));
  const run = (cwd, command, ...args) =>
    execFileSync(command, args, {
      cwd,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  run(
    root,
    'git',
    'archive',
    `--output=${tree}sources.tar`,
    '--end-of-options',
    ref,
  );
  run(tree, 'tar', '-xf', 'sources.tar');
  symlinkSync(`${root}node_modules`, `${tree}node_modules`, 'junction');
  // Its pages must wait for their turns as ours do.
  copyFileSync(root + SAMPLING, tree + SAMPLING);
  run(tree, 'npm', 'run', 'build:workers');
  return { ref, tree };
}

/**
 * Calls `measure(side)` for this checkout and for the commit, and gives both results.
 * A side's `nextTurn` resolves only while the other waits too, or has ended.
 */
export function takeTurns(commit, measure) {
  const trees = [root, commit.tree];
  const waiting = new Map();
  let running = trees.length;
  let turns = 0;

  function giveTurn() {
    if (running === 0 || waiting.size < running) return;
    // Each goes first as often as the other.
    const due = [0, 1, 1, 0][turns++ % 4];
    const side = waiting.has(due) ? due : 1 - due;
    waiting.get(side)();
    waiting.delete(side);
  }

  return Promise.all(
    trees.map(async (tree, side) => {
      const nextTurn = () =>
        new Promise((resolve) => {
          waiting.set(side, resolve);
          giveTurn();
        });
      try {
        return await measure({ tree, nextTurn });
      } finally {
        running--;
        giveTurn();
      }
    }),
  );
}
