import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { after } from 'node:test';
import { chromium } from 'playwright-core';
import { chromiumFlags, findChromium } from '../../scripts/chromium.js';
import { bin, root } from './helpers.mjs';

export const ENGINES = ['maplibre-gl', 'mapbox-gl'];

async function openWindow() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [...chromiumFlags, '--disable-gpu-compositing'],
  });
  const context = await browser.newContext({
    viewport: { width: 800, height: 600 },
    locale: 'en-US',
  });
  // A window closes with its last tab.
  await context.newPage();
  return context;
}

let opening;
after(async () => (await opening)?.browser().close());

/** A tab until the test ends, in a window that a file's tests share. */
export async function newPage(test) {
  const page = await (await (opening ??= openWindow())).newPage();
  test.after(() => page.close());
  return page;
}

/** A plain static host, with the tiles under a sub-path. It answers range requests only for archives. */
export async function host(test, out) {
  const mounts = [
    ['/my%20app/maps/', out],
    ['/assets/', join(root, 'public/assets')],
    ['/', root],
  ];
  const server = createServer(async (request, response) => {
    const [url] = request.url.split('?');
    if (url.endsWith('/'))
      return response.setHeader('content-type', 'text/html').end();
    const [prefix, folder] = mounts.find(([start]) => url.startsWith(start));
    const body = await readFile(join(folder, url.slice(prefix.length))).catch(
      () => undefined,
    );
    const type = /\.m?js$/.test(url) ? 'text/javascript' : 'text/plain';
    const range = request.headers.range?.match(/\d+/g).map(Number);
    if (body && range && url.endsWith('.pmtiles')) {
      const part = body.subarray(range[0], range[1] + 1);
      const span = `${range[0]}-${range[0] + part.length - 1}`;
      response.setHeader('content-range', `bytes ${span}/${body.length}`);
      return response.writeHead(206).end(part);
    }
    response.writeHead(body ? 200 : 404, { 'content-type': type }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  test.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/my%20app/`;
}

/** An engine's own name, without the version that its alias ends in. */
export const packageOf = (engine) => engine.replace(/-v\d+$/, '');

/** Makes a folder look like a project that has installed this engine. */
export function install(engine, project) {
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(
    join(root, 'node_modules', engine),
    join(project, 'node_modules', packageOf(engine)),
    'junction',
  );
}

/** Previews `out` until the test ends, and gives the address. */
export async function preview(test, cwd) {
  const child = spawn(
    process.execPath,
    [bin, 'preview', 'out', '--port', '0'],
    {
      cwd,
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  test.after(() => child.kill());
  const [said] = await once(child.stdout, 'data');
  return /http:\S+/.exec(said)[0];
}
