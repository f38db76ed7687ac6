/** An app's own test, and types that must and must not pass its check. */
export const viteChecks = {
  'tests/unit/stubs-test.ts': `
import { module, test } from 'qunit';
import { setupTest } from 'ember-qunit';
import { assertNoWorkers, stubPlainWorker, stubWorker } from 'ember-vector-data-view/test-support';

module('stubs', function (hooks) {
  setupTest(hooks);

  test('they stand in', async function (assert) {
    stubWorker(this.owner, 'math', { add: () => 'stubbed' });
    stubPlainWorker(this.owner, 'echo', (text: string) => text.length);
    const worker = this.owner.lookup('service:worker');
    const math = await worker.spawn('math');
    assert.strictEqual(await math.call('add'), 'stubbed');
    assert.strictEqual(await worker.postMessage('echo', 'four'), 4);
    await math.close();
    assertNoWorkers(assert, this.owner);
  });
});`,
  'types/signatures.gts': `
import { VectorDataView, type VectorDataViewService, type WorkerService } from 'ember-vector-data-view';
import * as core from 'ember-vector-data-view/core';
import type { Map } from 'mapbox-gl-v3';
import type { MathWorker } from '../workers/math';

declare const map: Map;
declare const views: VectorDataViewService;
declare const worker: WorkerService;

new core.VectorDataView({ map, layer: 'shops' });
views.create({ map, layer: 'shops' });
map.addSource('shops', await core.tileSource('/tiles/tiles.json'));
// @ts-expect-error: this is no map
views.create({ map: {}, layer: 'shops' });
// @ts-expect-error: add takes numbers
void worker.pool<MathWorker>('math').api.add('1', 2);

<template>
  <VectorDataView @map={{map}} @layer="shops" as |view|>
    <view.Formula @of="sum" />
    {{! @glint-expect-error: there is no such aggregate }}
    <view.Formula @of="product" />
    {{! @glint-expect-error: there is no such member }}
    {{view.nothing}}
  </VectorDataView>
</template>`,
};

const tsconfig = (compilerOptions, files) =>
  JSON.stringify({
    compilerOptions: { strict: true, target: 'es2022', ...compilerOptions },
    files,
  });

const CSV = `new Blob(['id,n\\na,1.5'])`;

/** A project with no Ember in it: one worker, used by a Vite page and by Node. */
export const plainSources = {
  'package.json': JSON.stringify({ private: true, type: 'module' }),
  'tsconfig.page.json': tsconfig(
    { module: 'preserve', types: [], noEmit: true },
    ['page.ts'],
  ),
  'tsconfig.node.json': tsconfig(
    { module: 'nodenext', types: ['node'], outDir: 'out' },
    ['node.ts'],
  ),
  'index.html':
    '<!doctype html><body><script type="module" src="/page.ts"></script>',
  'math.ts': `
import { expose } from 'ember-vector-data-view/worker';
export default expose({ add: (a: number, b: number) => a + b });`,
  'page.ts': `
import { spawn, VectorDataView } from 'ember-vector-data-view/core';
import { readTable } from 'ember-vector-data-view/read';
import type worker from './math.js';

const math = await spawn<typeof worker>(
  () => new Worker(new URL('./math.ts', import.meta.url), { type: 'module' }),
);
// @ts-expect-error: add gives a number
const sum: string = await math.api.add(1, 2);
const { rows } = (await readTable(${CSV}, { keys: ['a'] })).table;
const report = document.body.appendChild(document.createElement('pre'));
report.textContent = JSON.stringify({ sum, view: typeof VectorDataView, rows });
report.id = 'report';`,
  'node.ts': `
import { createPool } from 'ember-vector-data-view/core';
import { readTable } from 'ember-vector-data-view/read';
import type worker from './math.js';

const pool = createPool<typeof worker>(new URL('./math.js', import.meta.url));
// @ts-expect-error: add gives numbers
const sums: string[] = await pool.map('add', [[1, 2], [3, 4]]);
// @ts-expect-error: a table has rows
const table: string = (await readTable(${CSV}, { keys: ['a'] })).table;
console.log(JSON.stringify([...sums, Object(table).rows[0].n]));`,
};
