import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { spawnWith } from '../../addon/workers/handle.ts';
import { createPool, spawn, transfer } from '../../addon/workers/index.ts';
import { standInLauncher } from '../../addon/workers/start/stand-in.ts';
import { root } from './bundle.mjs';
import { folder, runProgram, write } from './programs.mjs';

const toolbox = `${folder}/toolbox.mjs`;

for (const isolation of ['thread', 'process']) {
  const kind = `isolation: '${isolation}'`;

  test(`${isolation}: a pool keeps its parent alive while it has tasks, and no longer`, async () => {
    const { stdout } = await runProgram(`
      createPool('toolbox.mjs', { size: 2, ${kind} });
      const pool = createPool('toolbox.mjs', { max: 1, idleTimeout: 1e9, ${kind} });
      await pool.api.sleep(50);
      await pool.call('sleep', [50], { delay: 20 });
      console.log(await pool.run((a) => a + 1, [2]));`);
    assert.equal(stdout, '3\n');
  });

  test(`${isolation}: a file starts from a program given by --eval, and a missing one is reported`, async () => {
    write('a #1 100%.mjs', "import './toolbox.mjs';");
    const { stdout } = await runProgram(
      `console.log(await createPool('a #1 100%.mjs', { ${kind} }).api.echo(3));
      await spawn('missing.mjs', { ${kind} }).catch((error) => console.log(String(error)));`,
      { isEvaluated: true },
    );
    assert.match(stdout, /^3\nWorkerLoadError: .*Cannot find module/);
  });

  test(`${isolation}: every line that a task logs is written before the exit`, async () => {
    const { stdout, stderr } = await runProgram(`
      await createPool({ ${kind} }).run(() => {
        for (let line = 0; line < 500; line++) console.log(line), console.error('é');
      });
      process.exit();`);
    const lines = Array.from({ length: 500 }, (_, line) => `${line}\n`);
    assert.equal(stdout, lines.join(''));
    assert.equal(stderr, 'é\n'.repeat(500));
  });

  test(`${isolation}: an inline function imports, from the working directory`, async () => {
    write('six.mjs', 'export default 6;');
    const { stdout } = await runProgram(`
      console.log(await createPool('toolbox.mjs', { ${kind} }).run(async () =>
        (await import('node:path')).extname('a.b') + (await import('./six.mjs')).default));`);
    assert.equal(stdout, '.b6\n');
  });

  test(`${isolation}: a small Buffer that is transferred arrives, and spares the others`, async (t) => {
    const worker = await spawn(toolbox, { isolation });
    t.after(worker.terminate);
    const other = Buffer.from('other');
    const back = await worker.api.echo(transfer(Buffer.from('hi')));
    assert.equal(`${Buffer.from(back)} ${other}`, 'hi other');
  });

  test(`${isolation}: a task that exhausts resourceLimits fails alone`, async () => {
    const { stdout } = await runProgram(`
      const pool = createPool({ max: 1, resourceLimits: { maxOldGenerationSizeMb: 24 }, ${kind} });
      const hoard = () => { for (const all = []; ; ) all.push(Array(1e4).fill(0.5)); };
      console.log(await pool.run(hoard).catch(String), await pool.run(() => 'next'));`);
    assert.match(stdout, /^WorkerCrashError.*out of memory.* next\n$/);
  });
}

test('disposal closes a handle and a pool, once their calls have finished', async () => {
  const [worker, pool] = [await spawn(toolbox), createPool(toolbox)];
  const sums = [worker.api.add(1, 2), pool.api.add(3, 4)];
  for (const workers of [worker, pool]) await workers[Symbol.asyncDispose]();
  assert.deepEqual(await Promise.all(sums), [3, 7]);
  await Promise.all([worker.closed, pool.closed]);
});

test("a thread that only imports a worker's file hears and says nothing", async () => {
  const bystander = write('bystander.mjs', "import './listener.mjs';");
  write(
    'listener.mjs',
    `import { expose, host } from './worker.mjs';
    host.on('greet', () => {});
    expose({});`,
  );
  const thread = new Worker(bystander);
  thread.on('message', assert.fail);
  assert.deepEqual(await once(thread, 'exit'), [0]);
});

test('a function may return a thread that it made, or one that was made before', async () => {
  const made = new Worker(toolbox);
  const indirect = write('indirect.mjs', "import './toolbox.mjs';");
  for (const source of [() => made, () => new Worker(indirect)]) {
    const worker = await spawn(source);
    assert.equal(await worker.api.add(1, 2), 3);
    await worker.close();
  }
});

test('a pool refuses a Worker in place of its source', async () => {
  const thread = new Worker('', { eval: true });
  assert.throws(() => createPool(thread), /such as \(\) => new Worker/);
  await once(thread, 'exit');
});

test('a module may be given by its file URL', async () => {
  const url = pathToFileURL(`${folder}/toolbox.mjs`);
  for (const source of [url, url.href]) {
    for (const worker of [await spawn(source), createPool(source)]) {
      assert.equal(await worker.api.add(1, 2), 3);
      await worker.close();
    }
  }
});

test('every module can be imported outside a worker', async () => {
  const require = createRequire(import.meta.url);
  const files = readdirSync(`${root}addon/workers`, { recursive: true });
  for (const file of files)
    if (file.endsWith('.ts')) require(`${root}addon/workers/${file}`);

  const { currentCall, expose, host } = require(`${root}addon/worker.ts`);
  assert.equal(expose({ add: (a, b) => a + b }).add(1, 2), 3);
  host.on('anything', () => {})();
  assert.equal(await host.emit('anything'), undefined);
  assert.equal(currentCall().signal.aborted, false);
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
