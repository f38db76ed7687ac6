import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { EMBEDDED_RUNTIME } from '../../addon/workers/embedded-runtime.ts';
import { spawnWith } from '../../addon/workers/handle.ts';
import { spawn } from '../../addon/workers/index.ts';
import { standInLauncher } from '../../addon/workers/start/stand-in.ts';
import { bundleRuntime } from '../../scripts/embed-runtime.mjs';
import { bundleToFolder, root } from './bundle.mjs';

const folder = bundleToFolder(
  {
    workers: 'addon/workers/index.ts',
    toolbox: 'tests/dummy/workers/toolbox.js',
  },
  { format: 'esm', outExtension: { '.js': '.mjs' } },
);

test('a pool keeps the process alive while it has tasks, and no longer', async () => {
  writeFileSync(
    `${folder}/main.mjs`,
    `import { createPool } from './workers.mjs';
    createPool('toolbox.mjs', { size: 2 });
    const pool = createPool('toolbox.mjs', { max: 1, idleTimeout: 1e9 });
    await pool.api.sleep(50);
    await pool.call('sleep', [50], { delay: 20 });
    console.log(await pool.run((a) => a + 1, [2]));`,
  );
  const { stdout } = await promisify(execFile)(process.execPath, ['main.mjs'], {
    cwd: folder,
    timeout: 60_000,
  });
  assert.equal(stdout, '3\n');
});

test('a module may be given by its file URL', async () => {
  const url = pathToFileURL(`${folder}/toolbox.mjs`);
  for (const source of [url, url.href]) {
    const worker = await spawn(source);
    assert.equal(await worker.api.add(1, 2), 3);
    await worker.close();
  }
});

test('every module can be imported outside a worker', () => {
  const require = createRequire(import.meta.url);
  const files = readdirSync(`${root}addon/workers`, { recursive: true });
  for (const file of files)
    if (file.endsWith('.ts')) require(`${root}addon/workers/${file}`);

  const { expose, host } = require(`${root}addon/worker.ts`);
  assert.equal(expose({ add: (a, b) => a + b }).add(1, 2), 3);
  assert.throws(() => host.emit('anything'), /only inside a worker/);
});

test('where there are no workers, spawn says so', async (t) => {
  t.mock.method(process, 'getBuiltinModule', () => undefined);
  await assert.rejects(spawn('math.js'), /WorkerLoadError.*no workers/);
});

test('a stand-in serves calls and events on this thread', async () => {
  const launcher = standInLauncher('math', ({ expose, host }) =>
    expose({ ask: (value) => host.emit('question', value) }),
  );
  const changes = [];
  const worker = await spawnWith(
    launcher,
    {},
    { onWorkers: (change) => changes.push(change) },
  );
  worker.on('question', (value) => value + 1);
  assert.equal(await worker.api.ask(41), 42);
  await worker.close();
  assert.deepEqual(changes, [1, -1]);
});

test('the embedded runtime is current', async () => {
  const isCurrent = EMBEDDED_RUNTIME === (await bundleRuntime());
  assert.ok(isCurrent, 'Run node scripts/embed-runtime.mjs.');
});
