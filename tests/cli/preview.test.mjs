import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { preview } from './browser.mjs';
import {
  assertRefusal,
  folderWith,
  packed,
  packOnly,
  root,
  run,
  SALES,
} from './helpers.mjs';

describe("the preview's server", () => {
  it('serves the tiles at hand on loopback, whatever address they were packed for', async (test) => {
    const { cwd, out } = await packed(
      SALES,
      's.json --base-url https://example.com/t',
    );
    const url = await preview(test, cwd);
    assert.equal(new URL(url).hostname, '127.0.0.1');
    const { tiles } = await (await fetch(`${url}tiles/tiles.json`)).json();
    assert.deepEqual(tiles, ['{z}/{x}/{y}.pbf']);
    const tile = await (await fetch(`${url}tiles/0/0/0.pbf`)).arrayBuffer();
    assert.deepEqual(Buffer.from(tile), readFileSync(join(out, '0/0/0.pbf')));
    assert.equal((await fetch(`${url}tiles/1/0/0.pbf`)).status, 204);
  });

  it('serves value files, and tiles out of an archive', async (test) => {
    const args = 's.json --layout columns';
    const loose = await packed(SALES, args);
    const { cwd } = await packOnly(
      SALES,
      `${args} --pmtiles --base-url https://example.com/t`,
    );
    const url = `${await preview(test, cwd)}tiles/`;
    assert.deepEqual(
      await (await fetch(`${url}tiles.json`)).json(),
      loose.manifest,
    );
    const ids = `${loose.manifest.vector_data_view.values.url}0/ids.parquet`;
    for (const path of ['0/0/0.pbf', ids]) {
      const body = await (await fetch(url + path)).arrayBuffer();
      assert.deepEqual(Buffer.from(body), readFileSync(join(loose.out, path)));
    }
    for (const [path, status] of [
      ['1/0/0.pbf', 204],
      ['0/5/0.pbf', 204],
      [ids.replace('ids', 'cells-0'), 404],
    ]) {
      assert.equal((await fetch(url + path)).status, status, path);
    }
  });

  it('serves no other file, and answers to no other name', async (test) => {
    const { cwd, out } = await packed(SALES, 's.json');
    folderWith({ 'notes.txt': 'mine' }, out);
    symlinkSync(join(cwd, 't.csv'), join(out, '0/0/1.pbf'));
    const url = await preview(test, cwd);
    const statusOf = async (path, headers) => {
      const [response] = await once(get(url, { path, headers }), 'response');
      return response.resume().statusCode;
    };
    for (const path of [
      '/tiles/notes.txt',
      '/tiles/../t.csv',
      '/tiles/%2e%2e/t.csv',
      '/engine/../package.json',
    ]) {
      assert.equal(await statusOf(path), 404, path);
    }
    assert.equal(await statusOf('/tiles/0/0/1.pbf'), 204);
    assert.equal(
      await statusOf('/tiles/tiles.json', { host: 'example.com' }),
      403,
    );
  });

  it('says so when its port is taken', async (test) => {
    const { cwd } = await packed(SALES, 's.json');
    const { port } = new URL(await preview(test, cwd));
    assertRefusal(
      await run(cwd, `preview out --port ${port}`),
      /in use.*--port/,
    );
  });

  it('gives a command that borrows a map engine when none will do', async () => {
    const { cwd } = await packed(SALES, 's.json');
    cpSync(join(root, 'bundles'), cwd, { recursive: true });
    const files = {
      'node_modules/mapbox-gl/package.json': { version: '3.0.0' },
    };
    const result = spawnSync(
      process.execPath,
      ['cli.mjs', 'preview', 'out', '--port', '0'],
      {
        cwd: folderWith(files, cwd),
        env: { PATH: '' },
        encoding: 'utf8',
        timeout: 60_000,
      },
    );
    assertRefusal(
      result,
      /npx .* -p maplibre-gl@6 vector-data-view preview out\n/,
    );
  });
});
