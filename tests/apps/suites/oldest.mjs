import assert from 'node:assert/strict';
import fs from 'node:fs';
import { before, test } from 'node:test';
import FastBoot from 'fastboot';
import { openPage, readPage, serve } from '../lib/browser.mjs';
import { classicDashboard, DEEP_ROUTE, ENGINE } from '../lib/classic.mjs';
import { EXPECTED, readDashboard } from '../lib/dashboard.mjs';
import { edit, writeFiles } from '../lib/files.mjs';
import { generateDashboard, showsValue } from '../lib/generated.mjs';
import { tarball } from '../lib/workspace.mjs';

export const title = 'a classic Ember 5.12 app with FastBoot';

export function suite() {
  let app;

  before(async () => {
    app = await classicDashboard('old-app', `file:${await tarball()}`);
    // Minifying is most of a build's time, and the other classic app does it.
    edit(
      app.file('ember-cli-build.js'),
      '// Add options here',
      "'ember-cli-terser': { enabled: false },\n$&",
    );
    await app.npm('run', 'build');
  });

  test('the production build runs workers, a pool and a data view', async (t) => {
    const { origin } = await serve(t, { ...ENGINE, '/': app.file('dist') });
    assert.deepEqual(await readDashboard(`${origin}/${DEEP_ROUTE}`), EXPECTED);
  });

  test('FastBoot renders both services, and a call rejects clearly', async () => {
    const page = await new FastBoot({ distPath: app.file('dist') }).visit(
      `/${DEEP_ROUTE}`,
    );
    const html = await page.html();
    assert.match(
      html,
      /Enabled: false\. WorkerLoadError: There are no web workers here/,
    );
    assert.match(html, /0 done/);
    assert.match(html, /No shops yet/);
    assert.equal(html.match(/data-state="loading"/g).length, 7);
  });

  test('a generated dashboard runs, and can be destroyed', async (t) => {
    await generateDashboard(app);
    await app.npx('ember', 'build', '--output-path', 'sales');
    const { origin } = await serve(t, { ...ENGINE, '/': app.file('sales') });
    const { page } = await openPage(t, `${origin}/sales`);
    await showsValue(page, '2,021');

    await app.npx('ember', 'destroy', 'map-dashboard', 'sales');
    const left = fs.readdirSync(app.file('app'), { recursive: true });
    assert.doesNotMatch(left.join(), /sales/);
  });

  test('dataView: false leaves the data view out, and workers still run', async (t) => {
    edit(
      app.file('ember-cli-build.js'),
      '// Add options here',
      "'ember-vector-data-view': { dataView: false },",
    );
    writeFiles(app.root, {
      'app/templates/shop.hbs':
        '<p id="report">{}</p><p id="model">{{@model}}</p>',
    });
    await app.npx('ember', 'build', '--output-path', 'light');
    const built = (file) =>
      fs.readFileSync(app.file(`light/assets/${file}`), 'utf8');
    assert.doesNotMatch(
      built('vendor.js'),
      /ember-vector-data-view\/(components|services\/vector)/,
    );
    // This app imports the reader, which belongs in webpack's chunks.
    assert.doesNotMatch(built('vendor.js'), /ReadError/);
    assert.equal(built('vendor.css').trim(), '');
    assert.equal(
      fs.existsSync(app.file('light/assets/web-workers/vector-data-view.js')),
      false,
    );

    const { origin } = await serve(t, { ...ENGINE, '/': app.file('light') });
    const found = await readPage(`${origin}/${DEEP_ROUTE}`, {
      model: '#model',
    });
    assert.equal(found.model, 'Enabled: true. answered');
  });
}
