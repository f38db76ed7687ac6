import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { chromiumFlags, findChromium } from '../../../scripts/chromium.js';

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** Serves folders below URL prefixes. A path with no extension gets `index.html`. */
export async function serveFolders(mounts, headers = {}) {
  const requests = [];
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const prefix = Object.keys(mounts).find((key) => pathname.startsWith(key));
    const below = path.extname(pathname)
      ? pathname.slice(prefix?.length)
      : 'index.html';
    const file = prefix && path.join(mounts[prefix], below);
    if (!file || !fs.existsSync(file)) return response.writeHead(404).end();
    requests.push(pathname);
    const type = TYPES[path.extname(file)] ?? 'application/octet-stream';
    response
      .writeHead(200, { ...headers, 'content-type': type })
      .end(fs.readFileSync(file));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  return { origin, requests, close: () => server.close() };
}

/** The same, until the test ends. */
export async function serve(t, mounts, headers) {
  const server = await serveFolders(mounts, headers);
  t.after(server.close);
  return server;
}

/** Opens a page until the test ends. `problems` gathers its errors and warnings, and `paths` its requests. */
export async function openPage(t, url) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: chromiumFlags,
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(180_000);
  const [problems, paths] = [[], []];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => {
    const isNoise = /GL Driver|WebGL|favicon/.test(
      message.text() + message.location().url,
    );
    if (/error|warning/.test(message.type()) && !isNoise)
      problems.push(message.text());
  });
  page.on('request', (request) =>
    paths.push(request.url().replace(new URL(url).origin, '')),
  );
  await page.goto(url);
  return { page, problems, paths };
}

/** Opens a page, and resolves to the JSON of its `#report` and the text of each selector. */
export async function readPage(url, selectors = {}) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: chromiumFlags,
  });
  const log = [];
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(180_000);
    page.on('console', (message) => log.push(message.text()));
    const crash = new Promise((_, reject) => page.on('pageerror', reject));
    const read = async () => {
      await page.goto(url);
      const found = JSON.parse(await page.textContent('#report'));
      for (const [name, selector] of Object.entries(selectors))
        found[name] = (await page.textContent(selector)).trim();
      return found;
    };
    return await Promise.race([read(), crash]);
  } catch (error) {
    throw new Error(`${error.stack}\nThe console said:\n${log.join('\n')}`);
  } finally {
    await browser.close();
  }
}
