import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createSecureServer } from 'node:http2';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { bundle, ISOLATION, root } from '../lib/browser.mjs';

const TYPES = {
  '': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
};

/** Browsers speak HTTP/2 only over TLS. */
function selfSigned() {
  const pem = execFileSync(
    'openssl',
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout - -out -'.split(
      ' ',
    ),
    { stdio: 'pipe' },
  );
  return { key: pem, cert: pem };
}

/**
 * A static host for the page, with `folder` at `/data/`. While it has a `link`, it
 * sends everything over that link, gzipped. `log` lists the requests.
 */
export async function startHost(folder) {
  const page = await bundle('bench/values/page.mjs', {
    globalName: 'bench',
    minify: true,
    logLevel: 'error',
  });
  const made = {
    '/': '<!doctype html><link rel="icon" href="data:,"><body style="margin:0"><script src="/page.js"></script>',
    '/page.js': page,
  };
  const mounts = [
    ['/data/', folder],
    ['/maplibre/', `${root}node_modules/maplibre-gl/dist`],
    ['/', `${root}public`],
  ];
  function read(path) {
    if (made[path]) return Buffer.from(made[path]);
    const [prefix, base] = mounts.find(([start]) => path.startsWith(start));
    const file = join(base, path.slice(prefix.length));
    return existsSync(file) ? readFileSync(file) : undefined;
  }

  // An untimed visit or `compress` fills this, so that no timed one waits for the compression.
  const compressed = new Map();
  function readCompressed(path) {
    if (!compressed.has(path)) {
      const body = read(path);
      compressed.set(path, body && gzipSync(body));
    }
    return compressed.get(path);
  }

  const host = { link: undefined, log: [] };
  const server = createSecureServer(selfSigned(), (request, response) => {
    const { link } = host;
    const { pathname: path } = new URL(request.url, host.origin);
    const body = link ? readCompressed(path) : read(path);
    const entry = { path, bytes: body?.length ?? 0, sentAt: Infinity };
    host.log.push(entry);
    response.writeHead(body ? 200 : 404, {
      ...ISOLATION,
      ...(link && body && { 'content-encoding': 'gzip' }),
      'content-type': TYPES[extname(path)] ?? 'application/octet-stream',
      // The browser's cache must not hide a second request for a file.
      'cache-control': 'no-store',
    });
    const bytes = body ?? Buffer.alloc(0);
    pipeline(link ? link.carry(bytes) : [bytes], response).then(
      () => (entry.sentAt = Date.now()),
      // The page gave up the request.
      () => {},
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  host.origin = `https://127.0.0.1:${server.address().port}`;
  host.compress = (name) => {
    for (const file of readdirSync(join(folder, name), { recursive: true }))
      if (extname(file)) readCompressed(`/data/${name}/${file}`);
  };
  host.close = () => server.close();
  return host;
}
