import assert from 'node:assert/strict';
import fs from 'node:fs';
import { before, test } from 'node:test';
import { serve } from '../lib/browser.mjs';
import { classicDashboard, DEEP_ROUTE, ENGINE } from '../lib/classic.mjs';
import { EXPECTED, readDashboard } from '../lib/dashboard.mjs';
import { edit } from '../lib/files.mjs';
import { tarball } from '../lib/workspace.mjs';

export const title = 'a classic Ember 6.12 app in JavaScript';

const WORKERS = [
  'double',
  'echo',
  'math',
  'reader',
  'runtime',
  'vector-data-view',
];

function fingerprintedWorkers({ requests }) {
  const names = requests.map(
    (url) => /web-workers\/(.+)-[\da-f]{32}\.js$/.exec(url)?.[1],
  );
  return [...new Set(names.filter(Boolean))].sort();
}

export function suite() {
  let app;

  before(async () => {
    app = await classicDashboard('classic-app', `file:${await tarball()}`);
  });

  test('the generated worker and its test are JavaScript', () => {
    for (const file of ['workers/math.js', 'tests/unit/workers/math-test.js'])
      assert.doesNotMatch(
        fs.readFileSync(app.file(file), 'utf8'),
        /MathWorker|: number/,
      );
  });

  test('with fingerprints, a rootURL and a strict policy, only inline functions fail', async (t) => {
    const config = app.file('config/environment.js');
    edit(config, "rootURL: '/'", "rootURL: '/app/'");
    await app
      .npm('run', 'build')
      .finally(() => edit(config, "rootURL: '/app/'", "rootURL: '/'"));
    const policy = { 'content-security-policy': "default-src 'self'" };
    const server = await serve(
      t,
      { ...ENGINE, '/app/': app.file('dist') },
      policy,
    );

    const found = await readDashboard(`${server.origin}/app/${DEEP_ROUTE}`);
    assert.match(found.inline, /content security policy must allow blob:/);
    assert.deepEqual(found, { ...EXPECTED, inline: found.inline });
    assert.deepEqual(fingerprintedWorkers(server), WORKERS);
  });

  test('with assets on a second origin, every worker comes from there', async (t) => {
    const cdn = await serve(t, { '/': app.file('dist') });
    // The build above was minified, which is most of a build's time.
    const options = `'ember-cli-terser': { enabled: false }, fingerprint: { prepend: '${cdn.origin}/' }, autoImport: { publicAssetURL: '${cdn.origin}/assets/' },`;
    edit(app.file('ember-cli-build.js'), '// Add options here', options);
    await app.npm('run', 'build');
    const server = await serve(t, { ...ENGINE, '/': app.file('dist') });

    assert.deepEqual(
      await readDashboard(`${server.origin}/${DEEP_ROUTE}`),
      EXPECTED,
    );
    assert.deepEqual(fingerprintedWorkers(cdn), WORKERS);
    assert.deepEqual(fingerprintedWorkers(server), []);
  });
}
