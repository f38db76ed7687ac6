// An app's workers, bundled as its build does, in a real browser.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import { after, before, test } from 'node:test';
import { createRequire } from 'node:module';
import AssetRev from 'broccoli-asset-rev';
import { chromium } from 'playwright-core';
import { bundleWorkers } from '../../lib/bundle-workers.js';
import { chromiumFlags, findChromium } from '../../scripts/chromium.js';
import { writeFiles } from '../apps/lib/files.mjs';
import { bundleToFolder } from './bundle.mjs';

// The Broccoli that an app's build uses.
const { Builder } = createRequire(import.meta.resolve('ember-cli'))('broccoli');

const root = bundleToFolder(
  { page: 'addon/workers/index.ts' },
  { globalName: 'workers' },
);
const EMPTY_MODULE = '\0asm\x01\0\0\0';
writeFiles(root, {
  'node_modules/codec/index.js': `export const url = new URL('codec.wasm', import.meta.url);`,
  'node_modules/codec/codec.wasm': EMPTY_MODULE,
  'workers/shared/own.wasm': EMPTY_MODULE,
  'workers/shared/logo.png': 'logo',
  'workers/assets.ts': `
    import { expose } from 'ember-vector-data-view/worker';
    import { url } from 'codec';
    import imported from 'codec/codec.wasm?url';
    const modules = [url, imported, new URL('./shared/own.wasm', import.meta.url)];
    expose(async () => {
      await Promise.all(modules.map((from) => WebAssembly.compileStreaming(fetch(from))));
      return (await fetch(new URL('./shared/logo.png', import.meta.url))).text();
    });`,
});

const TYPES = { js: 'text/javascript', wasm: 'application/wasm' };
function respond({ url }, response) {
  const file = `${root}${url}`;
  const isFound = url === '/' || fs.existsSync(file);
  response.writeHead(isFound ? 200 : 404, {
    'content-type': TYPES[url.split('.').pop()] ?? 'text/html',
    'access-control-allow-origin': '*',
  });
  response.end(
    url !== '/' && isFound
      ? fs.readFileSync(file)
      : '<script src="/page.js"></script>',
  );
}

const servers = [createServer(respond), createServer(respond)];
let browser, page, origins;

before(async () => {
  await Promise.all(
    servers.map((server) => once(server.listen(0, '127.0.0.1'), 'listening')),
  );
  origins = servers.map(
    (server) => `http://127.0.0.1:${server.address().port}`,
  );
  const { outputs } = await bundleWorkers({ root, minify: true });
  writeFiles(`${root}/built`, Object.fromEntries(outputs));
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: chromiumFlags,
  });
  page = await browser.newPage();
  await page.goto(origins[0]);
});

after(async () => {
  await browser?.close();
  for (const server of servers) server.close();
});

/* global workers */
const resultOf = (url) =>
  page.evaluate(
    (url) =>
      workers
        .spawn(url, { initTimeout: 60_000 })
        .then(({ api }) => api.default()),
    url,
  );

test('the files of a worker and of its packages load, from either origin', async () => {
  for (const origin of origins)
    assert.equal(
      await resultOf(`${origin}/built/assets/web-workers/assets.js`),
      'logo',
    );
});

test('they load after fingerprinting, with or without a CDN', async (t) => {
  for (const [name, prepend] of [
    ['near', ''],
    ['far', `${origins[1]}/far/`],
  ]) {
    const extensions = ['js', 'png', 'wasm'];
    const builder = new Builder(
      new AssetRev(`${root}/built`, { prepend, extensions }),
    );
    t.after(() => builder.cleanup());
    await builder.build();
    fs.cpSync(builder.outputPath, `${root}/${name}`, {
      recursive: true,
      dereference: true,
    });
    const folder = `/${name}/assets/web-workers`;
    const script = fs
      .readdirSync(root + folder)
      .find((file) => /^assets-\w+\.js$/.test(file));
    assert.equal(
      await resultOf(`${origins[prepend ? 1 : 0]}${folder}/${script}`),
      'logo',
    );
  }
});
