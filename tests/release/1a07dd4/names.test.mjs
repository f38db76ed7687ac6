// What commit 1a07dd4 made public that the compiler cannot see. names.check.mts has the rest.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { folderWith, root, run } from '../../cli/helpers.mjs';

const PACKAGE = 'ember-vector-data-view';
const require = createRequire(import.meta.url);
const read = (file) => readFileSync(join(root, file), 'utf8');
const words = (list) => list.trim().split(/\s+/);

function assertKept(list, found) {
  const lost = words(list).filter((name) => !found.includes(name));
  assert.deepEqual(lost, []);
}

const EXPORTS = {
  core: `QueueFullError VectorDataView WorkerCrashError WorkerLoadError
    WorkerTerminatedError WorkerTimeoutError callback createDDSFilter
    createLayerStack createPool datadriven registerSerializer spawn tileSource
    transfer uuid workerFromFunction`,
  worker: 'currentCall expose host isWorkerRuntime registerSerializer transfer',
  queue: 'QueueConnectionError UnknownJobError createQueue serveQueue',
  vite: 'vectorDataView',
};

const FLAGS = {
  '': 'pack inspect preview work help --version -V --help -h',
  pack: `--out --id --table-id --levels --values --columns --keep --lon --lat
    --object --sheet --transpose --where --aggregate --count --bucket --layout
    --in-tiles --pmtiles --layer --minzoom --maxzoom --base-url --labels
    --measures --attribution --empty-tiles --max-tiles --encoding --decimal
    --dates --missing --trailing-minus --null-island`,
  inspect: '--id',
  preview: '--port',
  work: `--queue --redis --max --concurrency --isolation --keep-results
    --lock-duration`,
};

const CHOICES = {
  '--aggregate': 'sum avg min max',
  '--layout': 'packed columns',
  '--dates': 'dmy mdy ymd serial',
  '--trailing-minus': 'bound negative',
  '--null-island': 'keep drop',
};

describe('the package of 1a07dd4', () => {
  for (const [entry, names] of Object.entries(EXPORTS)) {
    it(`keeps what ${entry} exports once it is built`, async () => {
      // The tests' loader would map the package's name to its sources.
      const target = require('../../../package.json').exports[`./${entry}`];
      const file = target.default ?? target.node ?? target;
      const exported = await import(
        new URL(`../../../${file}`, import.meta.url)
      );
      assertKept(names, Object.keys(exported));
      for (const name of words(names).filter((one) => one.endsWith('Error')))
        assert.equal(new exported[name]('why').name, name);
    });
  }

  it('keeps the global that runtime.js gives a plain script', async () => {
    await import('../../../public/assets/web-workers/runtime.js');
    assertKept(EXPORTS.worker, Object.keys(globalThis.WorkerRuntime));
  });

  it('keeps the files that an app finds by name', () => {
    const files = `app/components/vector-data-view.js
      app/services/vector-data-view.js app/services/worker.js
      public/assets/web-workers/echo.js
      public/assets/web-workers/vector-data-view.js`;
    assertKept(
      files,
      words(files).filter((file) => existsSync(join(root, file))),
    );
  });

  it('keeps its blueprints, and their flags', () => {
    const blueprints = readdirSync(join(root, 'blueprints'));
    assertKept(`${PACKAGE} map-dashboard worker`, blueprints);
    const { availableOptions } = require('../../../blueprints/map-dashboard');
    assertKept(
      'tiles',
      availableOptions.map(({ name }) => name),
    );
  });

  it('keeps the build options dataView and esbuild', () => {
    const addon = require('../../../index.js');
    const project = { root: folderWith({}), isEmberCLIAddon: () => false };
    const headWith = (options) =>
      addon.contentFor.call(
        { project, _findHost: () => ({ options: { [PACKAGE]: options } }) },
        'head',
        {},
      );
    const dataWorker = /web-workers\/vector-data-view\.js/;
    assert.match(headWith({ esbuild: { target: 'es2020' } }), dataWorker);
    assert.match(headWith({ dataView: true }), dataWorker);
    assert.doesNotMatch(headWith({ dataView: false }), dataWorker);
  });

  it('keeps the properties that a theme sets', () => {
    const styles = readdirSync(join(root, 'addon/styles'), { recursive: true })
      .filter((file) => file.endsWith('.css'))
      .map((file) => read(`addon/styles/${file}`));
    assertKept(
      `accent background border chart-height down error font-size muted padding
      radius series-1 series-2 series-3 series-4 series-5 series-6 text
      tooltip-background track up`,
      styles.join().match(/(?<=var\(\s*--vdv-)[\w-]+/g),
    );
  });
});

describe('the command line of 1a07dd4', { concurrency: true }, () => {
  for (const [command, flags] of Object.entries(FLAGS)) {
    it(`keeps what "${`${command} --help`.trim()}" lists`, async () => {
      const { stdout } = await run(root, `${command} --help`);
      assertKept(flags, stdout.match(/(?<=^ {2}(-\w, )?)[\w-]+/gm));
      if (command !== 'pack') return;
      const entries = stdout.split(/^ {2}(?=-)/m);
      for (const [flag, choices] of Object.entries(CHOICES)) {
        const entry = entries.find((one) => one.startsWith(`${flag} `));
        assertKept(choices, entry.match(/(?<=")\w+(?=")/g));
      }
    });
  }
});
