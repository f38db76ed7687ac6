import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { before, test } from 'node:test';
import { chromiumFlags, findChromium } from '../../../scripts/chromium.js';
import { freshApp } from '../lib/apps.mjs';
import { eventually, startVite } from '../lib/commands.mjs';
import {
  addWorkersAndTiles,
  EXPECTED,
  readDashboard,
} from '../lib/dashboard.mjs';
import { edit, writeFiles } from '../lib/files.mjs';
import {
  checkBuilt,
  checkServed,
  generateDashboard,
} from '../lib/generated.mjs';
import { checkout, remove, tarball } from '../lib/workspace.mjs';
import { viteSources } from '../sources/dashboard.mjs';
import { viteChecks } from '../sources/typed.mjs';

export const title = 'a Vite app in TypeScript, from the tarball';

export function suite() {
  let app, installLog;

  before(async () => {
    app = await freshApp('vite-app');
    installLog = await app.install(`file:${await tarball()}`);
    await addWorkersAndTiles(app);
    writeFiles(app.root, { ...viteSources, ...viteChecks });
    await generateDashboard(app);
    // Leaving the map engine as it stands spares each build a minute of transpiling.
    edit(
      app.file('vite.config.mjs'),
      'babelHelpers:',
      'exclude: /maplibre-gl/, babelHelpers:',
    );
    for (const file of ['maplibre-gl.mjs', 'maplibre-gl-worker.mjs'])
      fs.cpSync(
        app.file(`node_modules/maplibre-gl/dist/${file}`),
        app.file(`public/${file}`),
      );
    edit(
      app.file('index.html'),
      '</head>',
      '<script src="/engine.js"></script></head>',
    );
  });

  test('ember install says what it did', () => {
    assert.match(
      installLog,
      /Created workers\/[^]*Added "workers" to "include"[^]*Added vectorDataView\(\) to vite.config/,
    );
  });

  test('the production build runs workers, a pool, a data view and the generated dashboard', async (t) => {
    // Terser takes half a minute more, and the other apps' builds use it.
    await app.npm('run', 'build', '--', '--minify=oxc');
    const { origin } = await startVite(t, app.root, 'preview');
    assert.deepEqual(await readDashboard(origin), EXPECTED);
    await checkBuilt(t, origin);
  });

  test("its type check passes, with templates and Mapbox GL 3's Map", async () => {
    const mapbox = 'node_modules/mapbox-gl-v3';
    remove(app.file(mapbox));
    fs.symlinkSync(path.join(checkout, mapbox), app.file(mapbox));
    await app.npm('run', 'lint:types').finally(() => remove(app.file(mapbox)));
  });

  test('its own tests pass without the plugin: the generated ones, and one with test-support', async () => {
    // The blueprint must see to WebGL itself.
    const flags = chromiumFlags.filter((flag) => !flag.includes('swiftshader'));
    const browser = `browser_paths: { Chrome: ${JSON.stringify(findChromium())} },`;
    edit(app.file('testem.cjs'), 'browser_args:', `${browser} browser_args:`);
    edit(
      app.file('testem.cjs'),
      "'--headless',",
      `'--headless', ...${JSON.stringify(flags)},`,
    );
    const [config, plugin] = [app.file('vite.config.mjs'), 'vectorDataView(),'];
    edit(config, plugin, '/* none */');
    const log = await app
      .npm('test')
      .finally(() => edit(config, '/* none */', plugin));
    assert.match(log, /^ok .*sales: it counts the features/m);
    assert.match(log, /^ok .*Worker \| math: it adds/m);
    assert.match(log, /^ok .*stubs: they stand in/m);
  });

  test('the dev server runs the same, and rebuilds a worker that changes', async (t) => {
    const { server, origin } = await startVite(t, app.root);
    assert.deepEqual(await readDashboard(origin), EXPECTED);
    await checkServed(t, origin, app);

    edit(app.file('workers/math.ts'), 'a + b', 'a * b');
    // The server cuts off a response whose file is replaced meanwhile.
    const script = () =>
      fetch(`${origin}/assets/web-workers/math.js`)
        .then((response) => response.text())
        .catch(() => '');
    await eventually(server, async () => (await script()).includes('a * b'));
  });
}
