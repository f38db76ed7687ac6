import path from 'node:path';
import { classicSources } from '../sources/dashboard.mjs';
import { freshApp } from './apps.mjs';
import { addWorkersAndTiles } from './dashboard.mjs';
import { edit, writeFiles } from './files.mjs';
import { checkout, remove } from './workspace.mjs';

/** The map engine is served beside the app, which spares the build a megabyte of minifying. */
export const ENGINE = {
  '/engine/': path.join(checkout, 'node_modules/mapbox-gl/dist'),
};
export const DEEP_ROUTE = 'shops/north/7';

/** A classic app with the addon installed and the dashboard at a deep route. */
export async function classicDashboard(name, installFrom) {
  const app = await freshApp(name);
  await app.install(installFrom);
  await addWorkersAndTiles(app);
  remove(app.file('app/templates'));
  writeFiles(app.root, classicSources(name));
  edit(
    app.file('app/router.js'),
    'Router.map(function () {',
    `$& this.route('shop', { path: '/${DEEP_ROUTE}' });`,
  );
  edit(
    app.file('app/index.html'),
    '</head>',
    '<script src="/engine/mapbox-gl-csp.js" data-fastboot-ignore></script></head>',
  );
  return app;
}
