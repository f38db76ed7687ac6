import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { chromiumFlags, findChromium } from '../../scripts/chromium.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Headers that give a page precise timers, and let it measure memory. */
export const ISOLATION = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

export async function bundle(entry, options) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    write: false,
    target: 'es2022',
    alias: { 'ember-vector-data-view': './addon' },
    ...options,
  });
  return outputFiles[0].text;
}

function serve(files, tree) {
  return createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const shipped = `${tree}public${pathname}`;
    const body =
      files.get(pathname) ??
      (existsSync(shipped) ? readFileSync(shipped) : undefined);
    response.writeHead(body === undefined ? 404 : 200, {
      'content-type': /\.m?js$/.test(pathname)
        ? 'text/javascript'
        : 'text/html',
      ...ISOLATION,
    });
    response.end(body);
  }).listen(0, '127.0.0.1');
}

/**
 * Opens a page in which the exports of `entry` are the global `bench`, and
 * calls `use(page)`. `workers` maps URL paths to entries that are bundled as
 * classic scripts, and `files` maps URL paths to contents. With a `side` from
 * `takeTurns`, the entries and the shipped workers are those of its tree.
 */
export async function withPage({ entry, workers = {}, files = [], side }, use) {
  const tree = side?.tree ?? root;
  const served = new Map(files);
  served.set(
    '/',
    '<!doctype html><body style="margin:0"><script src="/page.js"></script>',
  );
  served.set(
    '/page.js',
    await bundle(entry, {
      absWorkingDir: tree,
      globalName: 'bench',
      logLevel: 'error',
    }),
  );
  for (const [url, file] of Object.entries(workers))
    served.set(url, await bundle(file, { absWorkingDir: tree }));

  const server = serve(served, tree);
  await once(server, 'listening');
  try {
    return await withBrowser(async (page) => {
      if (side) await page.exposeFunction('nextTurn', side.nextTurn);
      await page.goto(`http://127.0.0.1:${server.address().port}/`);
      return use(page);
    });
  } finally {
    server.close();
  }
}

export async function withBrowser(use) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [...chromiumFlags, '--enable-blink-features=ForceEagerMeasureMemory'],
  });
  try {
    const page = await browser.newPage();
    page.on('pageerror', (error) => console.error(error));
    return await use(page);
  } finally {
    await browser.close();
  }
}
