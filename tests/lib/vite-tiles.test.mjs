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

test("under Vite, tiles are found below a base that isn't plain ASCII", async (t) => {
  const folder = folderWith({
    'maps/tiles.json': '{}',
    'maps/1/0/0.pbf': 'tile',
  });
  let handle;
  const server = createServer((request, response) =>
    handle(request, response, () => response.end('page')),
  ).listen(0, '127.0.0.1');
  t.after(() => server.close());
  await once(server, 'listening');

  for (const base of ['/données/', '/my app/', '/地図/v1/', '/100%25/']) {
    const url = new URL(base, `http://127.0.0.1:${server.address().port}`);
    // Vite resolves its base in the same way.
    handle = serveTiles(url.pathname, folder);
    const answers = [];
    for (const tile of ['maps/1/0/0.pbf', 'maps/1/0/1.pbf']) {
      const [response] = await once(get(new URL(tile, url)), 'response');
      answers.push(`${response.statusCode} ${await text(response)}`);
    }
    assert.deepEqual(answers, ['200 tile', '204 '], base);
  }
});
