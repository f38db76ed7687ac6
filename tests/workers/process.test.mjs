// What only a child process does. process-suites.matrix.test.mjs has what it shares with a thread.
import assert from 'node:assert/strict';
import { spawn as spawnProgram } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { createPool, spawn, transfer } from '../../addon/workers/index.ts';
import { folder, write } from './programs.mjs';

const isolation = 'process';
const toolbox = `${folder}/toolbox.mjs`;

function poolFor(t) {
  const pool = createPool(toolbox, { isolation, max: 1, initTimeout: 60_000 });
  t.after(pool.terminate);
  return pool;
}

for (const [state, task] of [
  ['idle', 'await pool.api.add(1, 2); console.log("ready");'],
  ['busy', 'await pool.call("spin", [], { onProgress: console.log });'],
]) {
  test(
    `a child that is ${state} ends when its parent is killed`,
    { timeout: 60_000 },
    async () => {
      // The flags are among those that a child must not inherit.
      const program = `import { createPool } from './workers.mjs';
      const pool = createPool('toolbox.mjs', { isolation: 'process' });
      setInterval(() => {}, 1000);
      ${task}`;
      const parent = spawnProgram(
        process.execPath,
        ['--input-type=module', '-e', program],
        { cwd: folder },
      );
      await once(parent.stdout, 'data');
      parent.kill('SIGKILL');
      // The child shares this output, which therefore closes only when it has ended too.
      assert.deepEqual(await once(parent, 'close'), [null, 'SIGKILL']);
    },
  );
}

test('a signal fails only the task of that child, and is named', async (t) => {
  const pool = poolFor(t);
  const pid = await pool.run(() => process.pid);
  assert.notEqual(pid, process.pid);
  await assert.rejects(
    pool.run(() => process.kill(process.pid, 'SIGKILL')),
    /WorkerCrashError.*ended by SIGKILL/,
  );
  assert.notEqual(await pool.run(() => process.pid), pid);
});

test('a large value crosses, with a buffer of its own size', async (t) => {
  const rows = Float64Array.from({ length: 1e6 }, (_, at) => at);
  const back = await poolFor(t).api.echo(rows);
  assert.deepEqual([back, back.buffer.byteLength], [rows, 8e6]);
});

test('small values that JSON would change cross intact', async (t) => {
  const { api } = poolFor(t);
  const twice = {};
  const named = Object.assign(Array(1), { name: 'a' });
  for (const value of [
    -0,
    NaN,
    1n,
    'é\ud800',
    [undefined],
    { a: undefined },
    named,
    new Date(1),
  ])
    assert.deepEqual(await api.echo(value), value);
  const [first, second] = await api.echo([twice, twice]);
  assert.equal(first, second);
});

test('what only threads can share fails its call, with the mend', async (t) => {
  const { api } = poolFor(t);
  const shared = new Int32Array(new SharedArrayBuffer(4));
  for (const value of [
    shared,
    transfer(new MessageChannel().port1),
    new Blob([]),
  ])
    await assert.rejects(
      api.echo({ value }),
      /DataCloneError.*isolation: "thread"/,
    );
  assert.equal(await api.add(1, 2), 3);
});

test('an error that holds such a value fails only its call', async (t) => {
  const fail = () => {
    throw Object.assign(new Error(), { memory: new SharedArrayBuffer(4) });
  };
  await assert.rejects(
    poolFor(t).run(fail),
    /DataCloneError.*SharedArrayBuffer/,
  );
});

test('a CommonJS file and script text run too', async () => {
  const file = write(
    'common.cjs',
    "import('./worker.mjs').then(({ expose }) => expose(() => 1));",
  );
  for (const source of [file, { source: 'WorkerRuntime.expose(() => 1)' }]) {
    const worker = await spawn(source, { isolation, initTimeout: 60_000 });
    assert.equal(await worker.api.default(), 1);
    await worker.close();
  }
});

test('a start that cannot work says why', async () => {
  const broken = write('broken.mjs', 'throw new Error("No licence.");');
  await assert.rejects(
    spawn(broken, { isolation }),
    /WorkerLoadError.*No licence/,
  );
  await assert.rejects(
    spawn(toolbox, { isolation: 'fork' }),
    /"thread" or "process"/,
  );
  await assert.rejects(
    spawn(() => {}, { isolation }),
    /need a path/,
  );
});
