import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import {
  assertRefusal,
  folderWith,
  run,
  runAlone,
  SALES,
  SALES_ARGS,
} from './helpers.mjs';

const PACK = `pack ${SALES_ARGS} --id key --out out`;
const [OLD, NEW] = [
  `${PACK} --maxzoom 1`,
  `${PACK} --maxzoom 0 --layout columns`,
];

/** Kills pack, and perhaps the process that watches it, before one of its renames. */
const KILLER = `
const fs = require('node:fs');
const { renameSync } = fs;
let left = Number(process.env.RENAMES);
fs.renameSync = (from, to) => {
  if (process.send && left-- === 0) {
    if (process.env.BOTH) process.kill(process.ppid, 'SIGKILL');
    process.kill(process.pid, 'SIGKILL');
  }
  renameSync(from, to);
};
require('node:module').syncBuiltinESMExports();`;

const contentsOf = (cwd) =>
  fs
    .readdirSync(join(cwd, 'out'), { recursive: true })
    .sort()
    .map((name) => join(cwd, 'out', name))
    .map((path) => [
      path.slice(cwd.length),
      fs.statSync(path).isFile() && fs.readFileSync(path),
    ]);

async function after(command) {
  const cwd = folderWith({ ...SALES, 'killer.cjs': KILLER });
  assert.equal((await run(cwd, command)).status, 0);
  return cwd;
}

async function killedAfter(renames, BOTH = 'yes') {
  const cwd = await after(OLD);
  const env = {
    NODE_OPTIONS: '--require ./killer.cjs',
    RENAMES: renames,
    BOTH,
  };
  assert.notEqual((await runAlone(cwd, NEW, env)).status, 0);
  // An orphan's id lingers until the system reaps it, so the draft gets one that no process has.
  for (const name of fs.readdirSync(join(cwd, 'out'))) {
    if (name.startsWith('.pack-'))
      fs.renameSync(join(cwd, 'out', name), join(cwd, 'out/.pack-99999999'));
  }
  return cwd;
}

describe('a pack that is killed while it swaps the folder', () => {
  // The plan, three entries that leave, and three that arrive.
  for (const renames of [0, 1, 2, 4, 5, 6]) {
    it(`after ${renames} renames is mended by the next, even one that fails`, async () => {
      const cwd = await killedAfter(renames);
      assertRefusal(await run(cwd, `${NEW} --keep nothing`), /"nothing"/);
      assert.deepEqual(
        contentsOf(cwd),
        contentsOf(await after(renames ? NEW : OLD)),
      );
    });
  }

  it('is mended at once by the process that watches it', async () => {
    assert.deepEqual(
      contentsOf(await killedAfter(3, '')),
      contentsOf(await after(NEW)),
    );
  });

  it('costs the user no file that they have added since', async () => {
    const cwd = folderWith({ 'out/1/notes.txt': 'mine' }, await killedAfter(2));
    assertRefusal(await run(cwd, NEW), /notes.txt, which pack did not write/);
    assert.ok(fs.existsSync(join(cwd, 'out/1/notes.txt')));
  });
});
