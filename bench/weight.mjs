// What the addon adds to the scripts and styles of a Vite app's page, gzipped.
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { freshApp } from '../tests/apps/lib/apps.mjs';
import { edit, writeFiles } from '../tests/apps/lib/files.mjs';
import { tarball } from '../tests/apps/lib/workspace.mjs';

const page = (imports, member, template = '') => `
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
${imports}
export default class Page extends Component {
  @service router;
  @tracked map;
  ${member}
  <template>{{this.map}}${template}</template>
}`;

const PAGES = {
  empty: page('', ''),
  tasks: page("import { task } from 'ember-concurrency';", 'task = task;'),
  worker: page('', '@service worker;'),
  view: page(
    "import { VectorDataView } from 'ember-vector-data-view';",
    '',
    '<VectorDataView @map={{this.map}} @layer="a" as |view|><view.Legend /></VectorDataView>',
  ),
};

async function kilobytes(app, source) {
  writeFiles(app.root, { 'app/templates/application.gts': source });
  await app.npm('run', 'build');
  const html = readFileSync(app.file('dist/index.html'), 'utf8');
  // Embroider also writes a second copy of addons' styles, which no page loads.
  const isLoaded = (file) =>
    file.endsWith('.css') ? html.includes(file) : file.endsWith('.js');
  const bytes = readdirSync(app.file('dist'), { recursive: true })
    .filter((file) => isLoaded(file) && !file.includes('web-workers'))
    .map(
      (file) =>
        gzipSync(readFileSync(app.file(`dist/${file}`)), { level: 9 }).length,
    );
  return bytes.reduce((sum, size) => sum + size) / 1000;
}

export default async function weight() {
  const app = await freshApp('vite-app');
  const empty = await kilobytes(app, PAGES.empty);
  await app.npm('install', '--save-dev', 'ember-concurrency@5');
  const tasks = await kilobytes(app, PAGES.tasks);

  await app.install(`file:${await tarball()}`);
  const view = await kilobytes(app, PAGES.view);
  edit(
    app.file('ember-cli-build.mjs'),
    '// Add options here',
    "'ember-vector-data-view': { dataView: false },",
  );
  const worker = await kilobytes(app, PAGES.worker);

  const row = (work, value, atMost) => ({ work, value, unit: 'kB', atMost });
  return [
    row(
      'Only the worker service, which needs no ember-concurrency',
      worker - empty,
      15.7,
    ),
    row(
      'With the data view and its widgets, in an app that has ember-concurrency',
      view - tasks,
      65,
    ),
    row('The same, counting ember-concurrency', view - empty),
  ];
}
