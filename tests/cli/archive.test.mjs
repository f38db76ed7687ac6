import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { PMTiles } from 'pmtiles';
import {
  collection,
  feature,
  packOnly,
  ring,
  run,
  SALES,
  SALES_ARGS,
} from './helpers.mjs';

/** Opens the archive with the format's own library. */
function archiveIn(out) {
  const { buffer } = new Uint8Array(
    fs.readFileSync(join(out, 'tiles.pmtiles')),
  );
  return new PMTiles({
    getKey: () => out,
    getBytes: async (offset, length) => ({
      data: buffer.slice(offset, offset + length),
    }),
  });
}

/** Packs a folder of tiles and an archive, and asserts that the archive has just those tiles. */
async function packBoth(files, args) {
  const [loose, packed] = await Promise.all([
    packOnly(files, args),
    packOnly(files, `${args} --pmtiles`),
  ]);
  const archive = archiveIn(packed.out);
  const header = await archive.getHeader();
  const names = fs
    .readdirSync(loose.out, { recursive: true })
    .filter((name) => name.endsWith('.pbf'));
  assert.equal(header.numAddressedTiles, names.length);
  for (const name of names) {
    const { data } = await archive.getZxy(...name.match(/\d+/g).map(Number));
    assert.deepEqual(
      Buffer.from(data),
      fs.readFileSync(join(loose.out, name)),
      name,
    );
  }
  return { ...packed, loose, names, archive, header };
}

describe('pack --pmtiles', () => {
  for (const layout of ['packed', 'columns']) {
    it(`holds the tiles and the TileJSON keys of the ${layout} layout`, async () => {
      const { out, manifest, loose, archive, header } = await packBoth(
        { ...SALES, 'l.json': { kpi: { sold: 'Sold' } } },
        `${SALES_ARGS} --labels l.json --attribution Us --minzoom 1 --maxzoom 7 --layout ${layout}`,
      );
      assert.deepEqual(
        fs.readdirSync(out).filter((name) => name !== 'values'),
        ['tiles.json', 'tiles.pmtiles'],
      );
      assert.deepEqual(manifest, {
        ...loose.manifest,
        tiles: ['pmtiles://tiles.pmtiles/{z}/{x}/{y}'],
      });
      assert.deepEqual(
        {
          ...(await archive.getMetadata()),
          tilejson: '3.0.0',
          tiles: manifest.tiles,
          minzoom: header.minZoom,
          maxzoom: header.maxZoom,
          bounds: [header.minLon, header.minLat, header.maxLon, header.maxLat],
          center: [header.centerLon, header.centerLat, header.centerZoom],
        },
        manifest,
      );
      assert.equal(await archive.getZxy(7, 0, 0), undefined);
    });
  }

  it('has absolute URLs in tiles.json with --base-url, and a relative one in the archive', async () => {
    const { out, manifest } = await packOnly(
      SALES,
      's.json --layout columns --pmtiles --base-url https://example.com/t',
    );
    const { values } = (await archiveIn(out).getMetadata()).vector_data_view;
    assert.deepEqual(
      [manifest.tiles, manifest.vector_data_view.values.url, values.url],
      [
        ['pmtiles://https://example.com/t/tiles.pmtiles/{z}/{x}/{y}'],
        `https://example.com/t/values/${values.release}/`,
        `values/${values.release}/`,
      ],
    );
  });

  it('stores the tiles inside a large shape once', async () => {
    const shape = feature({ key: 'a' }, 'Polygon', [ring(1, 1, 40)]);
    const { header, loose, names } = await packBoth(
      { 's.json': collection(shape) },
      's.json --minzoom 7 --maxzoom 7',
    );
    const contents = names.map((name) =>
      fs.readFileSync(join(loose.out, name), 'hex'),
    );
    assert.equal(header.numTileContents, new Set(contents).size);
    assert.ok(header.numTileEntries < header.numAddressedTiles / 2);
  });

  it('lists many tiles in leaf directories, below a root that the first request holds', async () => {
    let seed = 1;
    const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
    const size = 2 ** 16;
    const tiles = Array.from({ length: 9000 }, () =>
      [random(), random()].map((share) => Math.floor(share * size)),
    );
    const points = tiles.map(([x, y], i) => {
      const north = Math.PI * (1 - (2 * (y + 0.5)) / size);
      const lat = (Math.atan(Math.sinh(north)) * 180) / Math.PI;
      return `p${i},${((x + 0.5) / size) * 360 - 180},${lat}`;
    });
    const { cwd, out } = await packOnly(
      { 'p.csv': `key,x,y\n${points.join('\n')}` },
      'p.csv --lon x --lat y --minzoom 16 --maxzoom 16 --pmtiles',
    );
    const archive = archiveIn(out);
    const header = await archive.getHeader();
    for (let i = 0; i < tiles.length; i += 37) {
      const { data } = await archive.getZxy(16, ...tiles[i]);
      const { features } = new VectorTile(new PbfReader(data)).layers;
      assert.equal(features.feature(0).properties.key, `p${i}`);
    }
    assert.ok(header.leafDirectoryLength > 0);
    assert.ok(
      header.rootDirectoryOffset + header.rootDirectoryLength <= 16_384,
    );
    const { stdout } = await run(cwd, 'inspect out --id p8999');
    assert.equal(JSON.parse(stdout).id, 'p8999');
  });
});
