// What depends on how an app is served: its security policy, its origins, its fallbacks.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { after, before, test } from 'node:test';
import { chromium } from 'playwright-core';
import { chromiumFlags, findChromium } from '../../scripts/chromium.js';
import { bundleToFolder } from './bundle.mjs';

const STRICT = "default-src 'self'";
const WITH_BLOB = "default-src 'self' blob:";

const folder = bundleToFolder(
  {
    page: 'addon/workers/index.ts',
    runtime: 'addon/workers/runtime/global.ts',
    toolbox: 'tests/dummy/workers/toolbox.js',
  },
  { globalName: 'workers' },
);
const bundled = (name) => readFileSync(`${folder}/${name}.js`);
const scripts = {
  '/page.js': bundled('page'),
  '/w/toolbox.js': bundled('toolbox'),
  '/w/runtime.js': bundled('runtime'),
  '/w/plain.js': `importScripts('runtime.js'); WorkerRuntime.expose({ add: (a, b) => a + b });`,
  '/w/module.js': `import './runtime.js'; WorkerRuntime.expose({ add: (a, b) => a + b });`,
  '/w/bad-import.js': `importScripts('gone.js');`,
  '/w/bad-module.js': `import './gone.js';`,
  '/w/bad-syntax.js': `let 1;`,
};

let policy;
function respond({ url }, response) {
  const isFound = !url.endsWith('gone.js');
  response.writeHead(isFound ? 200 : 404, {
    'content-type': scripts[url] ? 'text/javascript' : 'text/html',
    'access-control-allow-origin': '*',
    ...(policy && { 'content-security-policy': policy }),
  });
  response.end(
    scripts[url] ?? '<!doctype html><script src="/page.js"></script>',
  );
}

const servers = [createServer(respond), createServer(respond)];
let browser, page, home, elsewhere;

before(async () => {
  await Promise.all(
    servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')),
  );
  [home, elsewhere] = servers.map(
    (server) => `http://127.0.0.1:${server.address().port}`,
  );
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: chromiumFlags,
  });
  page = await browser.newPage();
});

after(async () => {
  await browser?.close();
  for (const server of servers) server.close();
});

async function open(withPolicy) {
  policy = withPolicy;
  await page.goto(home);
}

/* global workers */
/** Each gives 3, or the text of its error. */
const add = (source, options) =>
  page.evaluate(
    ([source, options]) =>
      workers
        .spawn(source, options)
        .then(({ api }) => api.add(1, 2))
        .catch(String),
    [source, { initTimeout: 60_000, ...options }],
  );
const addInline = (source, options) =>
  page.evaluate(
    ([source, options]) =>
      workers
        .createPool(source, options)
        .run((a, b) => a + b, [1, 2])
        .catch(String),
    [source, { initTimeout: 60_000, ...options }],
  );
const SOURCE = { source: 'WorkerRuntime.expose({ add: (a, b) => a + b })' };

test('under a policy with no blob: and no eval, scripts of the same origin work', async () => {
  await open(STRICT);
  assert.equal(await add('/w/toolbox.js'), 3);
  assert.equal(await add('w/plain.js'), 3);
  assert.equal(await add('/w/module.js', { type: 'module' }), 3);
});

test('what needs blob: then names the policy', async () => {
  await open(STRICT);
  const namesPolicy =
    /^WorkerLoadError: .*content security policy must allow blob:/;
  assert.match(await add(SOURCE), namesPolicy);
  assert.match(await add(`${elsewhere}/w/toolbox.js`), namesPolicy);
  assert.match(await addInline(null), namesPolicy);
  assert.match(await addInline('/w/toolbox.js'), namesPolicy);
});

test('blob: is all that inline work needs', async () => {
  await open(WITH_BLOB);
  assert.equal(await add(SOURCE), 3);
  assert.equal(await addInline(null), 3);
  assert.equal(await addInline('/w/toolbox.js'), 3);
});

test('a module worker says that it cannot take inline functions', async () => {
  await open();
  assert.match(
    await addInline('/w/module.js', { type: 'module' }),
    /^WorkerLoadError: .*module worker/,
  );
});

test('a script on a second origin loads, with its relative imports', async () => {
  await open(`${WITH_BLOB} ${elsewhere}`);
  assert.equal(await add(`${elsewhere}/w/toolbox.js`), 3);
  assert.equal(await add(`${elsewhere}/w/plain.js`), 3);
  assert.equal(await add(`${elsewhere}/w/module.js`, { type: 'module' }), 3);
});

test('a script that cannot load is named, with the cause', async () => {
  await open();
  const cases = [
    ['/w/gone.js', /missing/],
    ['/w/fallback.js', /HTML/],
    ['/w/bad-syntax.js', /SyntaxError/],
    ['/w/bad-import.js', /gone\.js/],
    ['/w/bad-module.js', /import/, { type: 'module' }],
    [`${elsewhere}/w/gone.js`, /failed to load/],
    [`${elsewhere}/w/fallback.js`, /could not be loaded/],
    [`${elsewhere}/w/bad-module.js`, /import/, { type: 'module' }],
  ];
  for (const [url, cause, options] of cases) {
    const text = await add(url, { name: 'math', ...options });
    assert.ok(text.startsWith(`WorkerLoadError: Worker "math" (${url})`), text);
    assert.match(text, cause);
  }
});
