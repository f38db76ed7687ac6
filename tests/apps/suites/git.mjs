import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { before, test } from 'node:test';
import { run } from '../lib/commands.mjs';
import { writeFiles } from '../lib/files.mjs';
import { gitUrl, PACKAGE, remove, workspace } from '../lib/workspace.mjs';

export const title = 'the package from a git URL, which holds nothing built';

// A pool with no script needs the embedded runtime, and a process the embedded child.
const PROGRAM = `
import { createPool } from '${PACKAGE}/core';

for (const isolation of ['thread', 'process']) {
  const pool = createPool({ size: 1, isolation });
  console.log(isolation, await pool.run((a, b) => a + b, [1, 2]));
  await pool.close();
}`;

const BUILT = [
  'addon/workers/embedded-runtime.ts',
  'addon/workers/process/embedded-child.ts',
  'declarations/addon/index.d.ts',
  'public/assets/web-workers/runtime.js',
  'public/assets/web-workers/vector-data-view.js',
];

export function suite() {
  const root = path.join(workspace, 'from-git');

  before(async () => {
    remove(root);
    writeFiles(root, { 'package.json': '{}', 'program.mjs': PROGRAM });
    // Nothing here needs Ember, which is most of the peers' weight.
    await run(root, 'npm', 'install', '--legacy-peer-deps', await gitUrl());
  });

  test('the install builds what an Ember app needs', async () => {
    const repository = new URL((await gitUrl()).replace('git+', ''));
    const committed = await run(repository, 'git', 'ls-files', ...BUILT);
    assert.equal(committed, '');
    const installed = path.join(root, 'node_modules', PACKAGE);
    assert.deepEqual(
      BUILT.filter((file) => !fs.existsSync(path.join(installed, file))),
      [],
    );
  });

  test('a function runs in a thread and in a process', async () => {
    assert.equal(
      await run(root, process.execPath, 'program.mjs'),
      'thread 3\nprocess 3\n',
    );
  });
}
