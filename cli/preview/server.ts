import { once } from 'node:events';
import { readFile, realpath } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { fieldsOf } from '../columns/read';
import { InputError } from '../../readers/messages';
import { ArchiveReader } from '../pmtiles/archive-reader';
import {
  ARCHIVE,
  hasArchive,
  MANIFEST,
  readManifest,
  TILE_TEMPLATE,
  withValuesAt,
} from '../tile-set';
import { findEngine, type InstalledEngine } from './map-engine';

interface Reply {
  status: number;
  body?: string | Buffer;
}

const LOOPBACK = '127.0.0.1';
const LOCAL_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;
const TILE_PATH = /^\/tiles\/(\d\d?)\/(\d+)\/(\d+)\.pbf$/;
const VALUE_PATH = /^\/tiles\/(values\/[\w-]+\/\d+\/[\w-]+\.parquet)$/;
const CONTENT_TYPES: Record<string, string> = {
  '': 'text/html; charset=utf-8',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.json': 'application/json',
  '.parquet': 'application/vnd.apache.parquet',
  '.pbf': 'application/x-protobuf',
};
/** Relative to the bundle that this file ends up in. */
const SHIPPED = new Map([
  ['/preview.js', 'preview.js'],
  ['/preview.css', 'preview.css'],
  ['/worker.js', '../public/assets/web-workers/vector-data-view.js'],
]);

const page = ({ name, file }: InstalledEngine): string => `<!doctype html>
<html lang="en" data-engine="${name}" data-engine-file="${file}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Preview</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="engine/${name}.css">
<link rel="stylesheet" href="preview.css">
<script type="module" src="preview.js"></script>
</html>`;

/** A file's path, unless it is absent, or a link that leads out of `folder`. */
async function pathInside(
  folder: string,
  name: string,
): Promise<string | undefined> {
  const file = await realpath(join(folder, name)).catch(() => undefined);
  return file?.startsWith((await realpath(folder)) + sep) ? file : undefined;
}

async function readInside(
  folder: string,
  name: string,
): Promise<Buffer | undefined> {
  const file = await pathInside(folder, name);
  return file ? readFile(file) : undefined;
}

/** An archive's tiles are served one by one, since not every engine can read it. */
async function readTile(
  folder: string,
  [z = 0, x = 0, y = 0]: number[],
): Promise<Buffer | undefined> {
  if (!hasArchive(readManifest(folder))) {
    return readInside(folder, `${z}/${x}/${y}.pbf`);
  }
  const archive = await pathInside(folder, ARCHIVE);
  return archive ? new ArchiveReader(archive).tile({ z, x, y }) : undefined;
}

/** Only paths of these few forms are answered, so none can name another file. */
async function reply(
  { url = '', headers }: IncomingMessage,
  folder: string,
  engine: InstalledEngine,
): Promise<Reply> {
  // Guards against DNS rebinding: a site that points its own name at this
  // machine must not read the data.
  if (!LOCAL_HOST.test(headers.host ?? '')) return { status: 403 };
  const path = url.split('?')[0]!;
  if (path === '/') return { status: 200, body: page(engine) };
  if (path === `/tiles/${MANIFEST}`) {
    // Point at the local files, even if they were packed with a `--base-url`.
    const manifest = withValuesAt('', readManifest(folder));
    const body = JSON.stringify({ ...manifest, tiles: [TILE_TEMPLATE] });
    return { status: 200, body };
  }
  if (path === '/fields.json') {
    const fields = await fieldsOf(folder, readManifest(folder));
    return { status: 200, body: JSON.stringify(fields) };
  }
  const tile = TILE_PATH.exec(path);
  if (tile) {
    const body = await readTile(folder, tile.slice(1).map(Number));
    return { status: body ? 200 : 204, body };
  }
  const valueFile = VALUE_PATH.exec(path)?.[1];
  if (valueFile) {
    const body = await readInside(folder, valueFile);
    return { status: body ? 200 : 404, body };
  }
  const shipped = SHIPPED.get(path);
  const engineFile = /^\/engine\/([\w-]+\.(m?js|css))$/.exec(path)?.[1];
  const body = shipped
    ? await readFile(join(import.meta.dirname, shipped))
    : engineFile && (await readInside(engine.dist, engineFile));
  return { status: body ? 200 : 404, body };
}

/** Serves a packed folder and the page that shows it, and resolves to the page's address. */
export async function startPreview(
  folder: string,
  port: number,
): Promise<string> {
  readManifest(folder);
  const engine = findEngine(folder);
  const server = createServer((request, response) => {
    const type = CONTENT_TYPES[extname(request.url?.split('?')[0] ?? '')];
    void reply(request, folder, engine)
      .catch((error: Error): Reply => {
        console.error(`error: ${error.message}`);
        return { status: 500 };
      })
      .then(({ status, body }) => {
        response.writeHead(status, {
          'content-type': type ?? 'text/plain',
          'cache-control': 'no-store',
        });
        response.end(body);
      });
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    throw new InputError(
      `Port ${port} is in use. Give another with --port, or 0 for any free one.`,
    );
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
