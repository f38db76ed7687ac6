// Serves the page, its tiles and its values, to this machine only.
import { once } from 'node:events';
import { readdir, readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { readDictionary, readTile, readValues, seed } from './database.mjs';
import { BadRequest, tileAddress, valuesRequest } from './requests.mjs';

const core = import.meta.resolve('ember-vector-data-view/core');
const maplibre = import.meta.resolve('maplibre-gl');
const chunks = (await readdir(new URL('.', core))).filter((file) =>
  file.startsWith('shared-'),
);

const FILES = new Map([
  ['/', new URL('index.html', import.meta.url)],
  ['/page.mjs', new URL('page.mjs', import.meta.url)],
  ['/core.mjs', new URL(core)],
  [
    '/assets/web-workers/vector-data-view.js',
    new URL('../public/assets/web-workers/vector-data-view.js', core),
  ],
  ['/maplibre-gl.mjs', new URL(maplibre)],
  ['/maplibre-gl-worker.mjs', new URL('maplibre-gl-worker.mjs', maplibre)],
  ['/maplibre-gl.css', new URL('maplibre-gl.css', maplibre)],
]);
for (const file of chunks) FILES.set(`/${file}`, new URL(file, core));

/** @type {Record<string, string>} */
const TYPES = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
};

/** @typedef {{ status?: number, type?: string, body: string | Buffer }} Reply */

/** @param {unknown} value */
const json = (value) => ({
  type: 'application/json',
  body: JSON.stringify(value),
});

/**
 * @param {import('node:http').IncomingMessage} request
 * @returns {Promise<Reply>}
 */
async function reply(request) {
  // A site that points its own name at this machine must not read the database.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? ''))
    return { status: 403, body: 'Use the address 127.0.0.1.' };

  const [path = ''] = (request.url ?? '').split('?');
  if (path === '/dictionary') return json(await readDictionary());
  if (path === '/values')
    return json(await readValues(await valuesRequest(request)));
  if (path.startsWith('/tiles/')) {
    const body = await readTile(tileAddress(path));
    return { type: 'application/vnd.mapbox-vector-tile', body };
  }
  const file = FILES.get(path);
  if (!file) return { status: 404, body: 'There is no such page.' };
  return { type: TYPES[extname(file.pathname)], body: await readFile(file) };
}

/**
 * @param {Error} error
 * @returns {Reply}
 */
function failure(error) {
  if (error instanceof BadRequest) return { status: 400, body: error.message };
  console.error(error);
  return { status: 500, body: 'The server failed; its log says why.' };
}

if (!process.env['DATABASE_URL']) {
  console.error('Set DATABASE_URL to a PostgreSQL database that has PostGIS.');
  process.exit(1);
}
await seed();

const server = createServer(async (request, response) => {
  const { status, type, body } = await reply(request).catch(failure);
  response.writeHead(status ?? 200, { 'content-type': type ?? 'text/plain' });
  response.end(body);
});
server.listen(Number(process.env['PORT'] ?? 4400), '127.0.0.1');
await once(server, 'listening');
const { port } = /** @type {import('node:net').AddressInfo} */ (
  server.address()
);
console.log(`Open http://127.0.0.1:${port}/`);
