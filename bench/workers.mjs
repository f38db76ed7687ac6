import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { Piscina } from 'piscina';
import { FixedClusterPool, FixedThreadPool } from 'poolifier';
import { root, withPage } from './lib/browser.mjs';
import { alternate, timed } from './lib/sampling.mjs';
import { loads, race } from './workers/race.mjs';

/** Within timing noise of the peer. */
const LEVEL = 0.95;

const bundling = {
  absWorkingDir: root,
  bundle: true,
  format: 'esm',
  target: 'es2022',
  alias: { 'ember-vector-data-view': './addon' },
};
const workerFile = (name) => `${root}bench/workers/${name}-worker.mjs`;

const row = (work, samples, peer, target) => ({
  work,
  peer: peer === 'single' ? 'one worker' : peer,
  ours: samples.ours,
  theirs: samples[peer],
  unit: 'ms',
  target,
});

async function inBrowser({ rounds, cpuTasks }) {
  const workers = Object.fromEntries(
    ['ours', 'comlink', 'workerpool'].map((name) => [
      `/${name}.js`,
      workerFile(name),
    ]),
  );
  const library = '/workerpool.min.js';
  const files = [
    [library, readFileSync(`${root}node_modules/workerpool/dist${library}`)],
  ];
  const { calls, pools } = await withPage(
    { entry: 'bench/workers/page.mjs', workers, files },
    async (page) => {
      await page.addScriptTag({ url: library });
      return page.evaluate(
        async ([rounds, cpuTasks]) => ({
          calls: await globalThis.bench.calls(rounds),
          pools: await globalThis.bench.pools(rounds, cpuTasks),
        }),
        [rounds, cpuTasks],
      );
    },
  );
  const cpuWork = `Browser: ${cpuTasks} CPU-bound tasks, pool of two`;
  return [
    row('Browser: 200 calls, one at a time', calls.oneAtATime, 'comlink', 1),
    row('Browser: a burst of 2,000 calls', calls.burst, 'comlink', 2),
    row(
      'Browser: a burst of 2,000 calls with objects',
      calls.burstOfObjects,
      'comlink',
      2,
    ),
    row(cpuWork, pools.cpuBound, 'single', 1.7),
    row(cpuWork, pools.cpuBound, 'workerpool', LEVEL),
    row(
      'Browser: 2,000 tiny tasks, pool of two',
      pools.burst,
      'workerpool',
      LEVEL,
    ),
  ];
}

/** The same number of tasks, queued all at once or a thousand at a time. */
async function queueDepth(pool, { rounds, depth }) {
  const inWavesOf = (size) => () =>
    timed(async () => {
      for (let done = 0; done < depth; done += size)
        await loads.burst(size)(pool.call);
    });
  const peer = '1,000 at a time';
  const samples = await alternate(
    { ours: inWavesOf(depth), [peer]: inWavesOf(1000) },
    // The earlier races have warmed the pool up.
    { rounds: Math.ceil(rounds / 3), warmUp: 0 },
  );
  return row(
    `Node: ${depth.toLocaleString('en-US')} tasks queued at once`,
    samples,
    peer,
    LEVEL,
  );
}

async function inProcesses(pool, { rounds, cpuTasks }) {
  const script = import.meta.resolve('./workers/poolifier-cluster-worker.cjs');
  const poolifier = new FixedClusterPool(2, fileURLToPath(script), {
    enableTasksQueue: true,
  });
  const contenders = {
    ours: pool.call,
    poolifier: (name, args) => poolifier.execute({ name, args }),
  };
  const measure = async (work, load) =>
    row(
      `Node: ${work}, pool of two processes`,
      await race(load, contenders, rounds),
      'poolifier',
      LEVEL,
    );
  try {
    return [
      await measure(`${cpuTasks} CPU-bound tasks`, loads.cpuBound(cpuTasks)),
      await measure('2,000 tiny tasks', loads.burst(2000)),
    ];
  } finally {
    void poolifier.destroy();
    await pool.terminate();
  }
}

async function inNode(folder, plan) {
  const { rounds, cpuTasks } = plan;
  buildSync({
    ...bundling,
    entryPoints: {
      workers: 'addon/workers/index.ts',
      ours: workerFile('ours'),
    },
    outdir: folder,
    outExtension: { '.js': '.mjs' },
  });
  const { createPool, spawn } = await import(
    pathToFileURL(`${folder}/workers.mjs`)
  );
  const pool = createPool(`${folder}/ours.mjs`, { size: 2 });
  const single = await spawn(`${folder}/ours.mjs`);
  const piscina = new Piscina({
    filename: workerFile('piscina'),
    minThreads: 2,
    maxThreads: 2,
  });
  const poolifier = new FixedThreadPool(2, workerFile('poolifier'), {
    enableTasksQueue: true,
  });
  const contenders = {
    ours: pool.call,
    piscina: (name, args) => piscina.run({ name, args }),
  };
  try {
    const cpuBound = await race(
      loads.cpuBound(cpuTasks),
      { ...contenders, single: single.call },
      rounds,
    );
    const burst = await race(
      loads.burst(2000),
      {
        ...contenders,
        poolifier: (name, args) => poolifier.execute({ name, args }),
      },
      rounds,
    );
    const cpuWork = `Node: ${cpuTasks} CPU-bound tasks, pool of two`;
    const tinyWork = 'Node: 2,000 tiny tasks, pool of two';
    return [
      row(cpuWork, cpuBound, 'single', 1.7),
      row(cpuWork, cpuBound, 'piscina', LEVEL),
      row(tinyWork, burst, 'piscina'),
      row(tinyWork, burst, 'poolifier'),
      await queueDepth(pool, plan),
      ...(await inProcesses(
        createPool(`${folder}/ours.mjs`, { size: 2, isolation: 'process' }),
        plan,
      )),
    ];
  } finally {
    // This never resolves if a thread ends before poolifier listens for that, and Node would then exit in silence.
    void poolifier.destroy();
    await Promise.all([
      pool.terminate(),
      single.terminate(),
      piscina.destroy(),
    ]);
  }
}

function weight(work, contents, atMost) {
  const { outputFiles } = buildSync({
    ...bundling,
    stdin: { contents, resolveDir: root },
    minify: true,
    write: false,
  });
  const value = gzipSync(outputFiles[0].contents).length / 1000;
  return { work: `${work}, minified and gzipped`, value, unit: 'kB', atMost };
}

export default async function ({ quick }) {
  const plan = quick
    ? { rounds: 3, cpuTasks: 8, depth: 10_000 }
    : { rounds: 9, cpuTasks: 40, depth: 100_000 };
  const folder = mkdtempSync(join(tmpdir(), 'workers-bench-'));
  try {
    return [
      ...(await inBrowser(plan)),
      ...(await inNode(folder, plan)),
      weight(
        'What `expose` adds to a worker',
        `import { expose } from './addon/worker'; expose({});`,
        4,
      ),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
