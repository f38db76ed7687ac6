// The apps' code stands here as text, because Ember's build takes in every script under tests/.
import { transformSync } from 'esbuild';

const exercise = `
import type { WorkerService } from 'ember-vector-data-view';
import { ReadError } from 'ember-vector-data-view/read';
import type { MathWorker } from '../../workers/math';

// Text in Shift-JIS needs one of the reader's chunks.
const file = () => new Blob(['id,n\\n', new Uint8Array([0x83, 0x52, 0x81, 0x5b, 0x83, 0x68]), ',1.5']);

export async function exercise(worker: WorkerService, owner: object) {
  const math = await worker.spawn<MathWorker>('math', { owner });
  const script = await worker.spawn<(n: number) => number>('double', { owner });
  const pool = worker.pool<MathWorker>('math', { max: 2, owner });
  const reader = await worker.spawn<(file: Blob) => object[]>('reader', { owner });
  const { readTable } = await import('ember-vector-data-view/read');
  return JSON.stringify({
    read: (await readTable(file(), { keys: ['コード'] })).table.rows,
    readInWorker: await reader.api.default(file()),
    refused: await readTable(new Blob([]), {}).catch((error: unknown) => error instanceof ReadError),
    echo: await worker.postMessage('echo', { hello: [1, 2] }),
    script: await script.api.default(3),
    typed: (await math.api.add(1, 2)) satisfies number,
    pool: await pool.map('add', [[1, 2], [3, 4]]),
    inline: await worker.run((n: number) => n * 7, [6]).catch((error: Error) => error.message),
  });
}
`;

const showMap = `
    const shops = await tileSource(\`\${config.rootURL}tiles/tiles.json\`);
    const map = new engine.Map({
      container: document.body.appendChild(document.createElement('div')),
      center: [0, 0],
      zoom: 1,
      style: {
        version: 8,
        sources: { shops },
        layers: [{ id: 'shops', type: 'circle', source: 'shops', 'source-layer': 'features' }],
      },
    });
    this.map = map;
    this.report = await exercise(this.worker, this);`;

const kpi = `{ property: 'data', filter: { year: '2020', kpi: 'sold' } }`;

const template = `
  {{#if this.report}}<pre id="report">{{this.report}}</pre>{{/if}}
  <VectorDataView @map={{this.map}} @layer="shops" @kpi={{this.kpi}} as |view|>
    <view.KpiPicker /><view.Legend /><view.Histogram /><view.Categories @property="id" />
    <view.Ranking /><view.Series @xAxis="year" /><view.Formula />
    {{#if view.count}}
      {{#unless view.isLoading}}<p id="total">{{view.count}} shops sold {{view.summary.sum}}</p>{{/unless}}
    {{else}}
      <p>No shops yet</p>
    {{/if}}
  </VectorDataView>
`;

const styles =
  'body > div:last-of-type:not(.map-dashboard) { width: 400px; height: 300px; }';

/** TypeScript and template tags, on MapLibre. */
export const viteSources = {
  'public/engine.js': "window.loadingEngine = import('/maplibre-gl.mjs');",
  'app/utils/exercise.ts': exercise,
  'app/styles/app.css': styles,
  'app/templates/index.gts': `
import Dashboard from '../components/dashboard.gts';
<template><Dashboard /></template>`,
  'app/components/dashboard.gts': `
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { VectorDataView, type WorkerService } from 'ember-vector-data-view';
import { tileSource } from 'ember-vector-data-view/core';
import type * as MapLibre from 'maplibre-gl';
import config from 'vite-app/config/environment';
import { exercise } from '../utils/exercise';

declare const loadingEngine: Promise<typeof MapLibre>;

export default class Dashboard extends Component {
  @service declare worker: WorkerService;
  @tracked map?: MapLibre.Map;
  @tracked report?: string;
  kpi = ${kpi};
  started = this.start();

  async start() {
    const engine = await loadingEngine;
    engine.setWorkerUrl('/maplibre-gl-worker.mjs');${showMap}
  }

  <template>${template}</template>
}`,
};

/** JavaScript and a separate template, on the Mapbox build that needs no `blob:`. */
export const classicSources = (name) => ({
  'app/utils/exercise.js': transformSync(exercise, { loader: 'ts' }).code,
  'app/styles/app.css': styles,
  'app/templates/application.hbs': '{{outlet}}',
  'app/templates/shop.hbs': '<p>{{@model}}</p><Dashboard />',
  'app/routes/shop.js': `
import Route from '@ember/routing/route';
import { service } from '@ember/service';

export default class ShopRoute extends Route {
  @service worker;

  async model() {
    const echo = await this.worker.postMessage('echo', 'answered').catch(String);
    return \`Enabled: \${this.worker.isEnabled}. \${echo}\`;
  }
}`,
  'app/components/dashboard.hbs': `<p>{{this.pool.stats.done}} done</p>${template}`,
  'app/components/dashboard.js': `
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { tileSource } from 'ember-vector-data-view/core';
import config from '${name}/config/environment';
import { exercise } from '../utils/exercise';

export default class Dashboard extends Component {
  @service worker;
  @tracked map;
  @tracked report;
  kpi = ${kpi};
  pool = this.worker.pool('math', { owner: this });
  started = this.worker.isEnabled && this.start();

  async start() {
    const engine = window.mapboxgl;
    engine.workerUrl = '/engine/mapbox-gl-csp-worker.js';${showMap}
  }
}`,
});
