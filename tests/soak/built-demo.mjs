import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const BUILD_TIMEOUT_MS = 10 * 60_000;

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
};

function build(folder) {
  for (const args of [
    ['scripts/build-workers.mjs'],
    ['scripts/build-demo-data.mjs'],
    [
      'node_modules/ember-cli/bin/ember',
      'build',
      '--environment=production',
      `--output-path=${folder}`,
    ],
  ]) {
    execFileSync(process.execPath, args, {
      cwd: root,
      timeout: BUILD_TIMEOUT_MS,
    });
  }
}

function serve(folder) {
  return createServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const file = join(folder, extname(pathname) ? pathname : 'index.html');
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      return response.writeHead(404).end();
    }
    const type = TYPES[extname(file)] ?? 'application/octet-stream';
    response.writeHead(200, { 'content-type': type }).end(readFileSync(file));
  }).listen(0, '127.0.0.1');
}

/** Serves the demo on loopback and calls `use(origin)`. Without `dist`, it builds it for production first. */
export async function withBuiltDemo(dist, use) {
  const folder = dist ?? mkdtempSync(join(tmpdir(), 'demo-build-'));
  const server = serve(folder);
  try {
    await once(server, 'listening');
    if (!dist) build(folder);
    return await use(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
    if (!dist) rmSync(folder, { recursive: true, force: true });
  }
}
