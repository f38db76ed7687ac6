import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { serveTiles } from '../../lib/vite/tiles.js';
import { folderWith } from '../cli/helpers.mjs';

test('under Vite, a tile that holds nothing is empty, and one that is lost is not', async (t) => {
  const folder = folderWith({
    'tiles.json': 'outside',
    'public/my maps/tiles.json': '{}',
    'public/my maps/1/0/0.pbf': 'tile',
    'public/other/1/0/0.pbf': 'tile',
  });
  const handle = serveTiles('/app/', join(folder, 'public'));
  const server = createServer((request, response) =>
    handle(request, response, () => response.end('page')),
  ).listen(0, '127.0.0.1');
  t.after(() => server.close());
  await once(server, 'listening');

  for (const [path, expected] of Object.entries({
    '/app/my%20maps/1/0/0.pbf?v=1': '200 tile',
    '/app/my%20maps/1/0/1.pbf': '204 ',
    '/app/my%20maps/2/0/1.pbf': '500 ',
    '/app/my%20maps/values/abc/0/0.parquet': '404 ',
    '/app/other/1/0/1.pbf': '200 page',
    '/app/%2e%2e/tiles.json': '200 page',
    '/app/%': '200 page',
  })) {
    const [response] = await once(
      get({ host: '127.0.0.1', port: server.address().port, path }),
      'response',
    );
    assert.equal(
      `${response.statusCode} ${await text(response)}`,
      expected,
      path,
    );
  }
});
