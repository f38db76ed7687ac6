import { latest } from '@maplibre/maplibre-gl-style-spec';
import { encodeTile } from '@maplibre/mlt';
import { module, test } from 'qunit';
import { tileSource } from 'ember-vector-data-view/core';
import { codesOf, colorsAt, forEachMap, libraryOf } from '../helpers/maps';
import {
  APPLES_2020,
  BLUE,
  DICT,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopSource,
  TWO_CLASSES,
} from '../helpers/shops';
import { ABSENT_URL, ring, serveTiles, tileUrlsOf } from '../helpers/tiles';

const PAINTED = [BLUE, BLUE, RED, RED, GREY];
const THINNED = Array(7).fill({ dropped_as_needed: 1 });

const urlOfJson = (json) =>
  URL.createObjectURL(new Blob([JSON.stringify(json)]));

/** Serves `shops://…` from the tile sets at `https://…`, and gives each tile as part of a larger buffer. */
async function loadShops({ url, type, headers }) {
  if (headers?.key !== 'secret') throw new Error('No key was sent.');
  const response = await fetch(serveTiles(url.replace('shops:', 'https:')).url);
  if (type === 'json')
    return JSON.parse((await response.text()).replace('https:', 'shops:'));
  const tile = new Uint8Array(await response.arrayBuffer());
  const larger = new Uint8Array(tile.length + 16).fill(0xff);
  larger.set(tile, 7);
  return larger.subarray(7, 7 + tile.length);
}

forEachMap(
  'Data view: a custom protocol',
  ({ engine, show, mapOf, viewOf }) => {
    if (!engine.startsWith('maplibre')) return;

    async function behindProtocol(source, load = loadShops) {
      (await libraryOf(engine)).addProtocol('shops', (request, done) => {
        if (engine !== 'maplibre-3')
          return load(request).then((data) => ({ data }));
        load(request).then((data) => done(null, data), done);
        return { cancel() {} };
      });
      return {
        source: { ...source, url: source.url.replace('https:', 'shops:') },
        transformRequest: (url) => ({ url, headers: { key: 'secret' } }),
      };
    }

    test('it gives the tiles and the whole TileJSON', async (assert) => {
      const tileJson = {
        vector_data_view: { id: 'code' },
        strategies: THINNED,
      };
      const { map, view } = await show(
        await behindProtocol(shopSource({ tileJson })),
      );
      await view.setKPI(APPLES_2020).setStyle(TWO_CLASSES).settled();
      assert.deepEqual(
        [view.summary.sum, view.labelOf('kpi', 'sold'), codesOf(view)],
        [865, 'Units sold', ['thinned']],
      );
      assert.strictEqual((await view.getFeature('b')).name, 'Birch');
      assert.deepEqual(await colorsAt(map, PLACES), PAINTED);
    });

    test('its refusal of the TileJSON is reported', async (assert) => {
      let answers = 1;
      const options = await behindProtocol(shopSource(), async (request) => {
        if (request.type === 'json' && answers-- === 0)
          throw new Error('The key has expired.');
        return loadShops(request);
      });
      const view = viewOf(await mapOf(options), {});
      await view.settled();
      assert.deepEqual(
        [view.count, codesOf(view)],
        [5, ['tilejson-unreadable']],
      );
      assert.true(view.diagnostics[0].message.endsWith('The key has expired.'));
    });
  },
  { oldEngines: true },
);

forEachMap(
  "Data view: a source's metadata",
  ({ engine, show, mapOf, viewOf }) => {
    test('a TileJSON that only the map could read is reported, even with `dict`', async (assert) => {
      const source = shopSource();
      let answers = 1;
      const transformRequest = (url) =>
        url === source.url && answers-- === 0
          ? { url: ABSENT_URL }
          : serveTiles(url);
      const { view } = await show(
        { source, transformRequest },
        { ...SHOP_VIEW, dict: DICT },
      );
      assert.deepEqual(
        [view.summary.sum, codesOf(view)],
        [865, ['tilejson-unreadable']],
      );
    });

    test('a `dict` in the source does not hide the rest of the TileJSON', async (assert) => {
      const tileJson = { dict: null, strategies: THINNED };
      const { view } = await show(
        { source: shopSource({ tileJson, dict: DICT }) },
        SHOP_VIEW,
      );
      assert.deepEqual([view.summary.sum, codesOf(view)], [865, ['thinned']]);
    });

    test('keys of the wrong shape are reported, and the rest is used', async (assert) => {
      const tileJson = { dict_labels: ['Sold'], strategies: { 2: 'dropped' } };
      const { view } = await show(
        { source: shopSource({ tileJson }) },
        SHOP_VIEW,
      );
      assert.deepEqual(
        [view.summary.sum, codesOf(view)],
        [865, ['dictionary-unreadable', 'tilejson-unreadable']],
      );
    });

    test('a TileJSON that the map loads again is read again', async (assert) => {
      const source = shopSource();
      const reversed = { ...DICT, year: DICT.year.toReversed() };
      let { url: current } = source;
      const transformRequest = (url) =>
        serveTiles(url === source.url ? current : url);
      const { map, view } = await show({ source, transformRequest }, SHOP_VIEW);
      current = shopSource({ tileJson: { dict: reversed } }).url;
      map.getSource('source').setUrl(source.url);
      await view.settled();
      assert.strictEqual(view.summary.sum, 10 + 200 + 0 - 400 + 50);
    });

    test('tileSource leaves out what addSource would refuse, and keeps promoteId', async (assert) => {
      const source = await tileSource(
        urlOfJson({
          tiles: tileUrlsOf(shopSource()),
          tileSize: 256,
          encoding: 'gzip',
          promoteId: 'code',
        }),
      );
      const { view } = await show({ source });
      assert.strictEqual((await view.getFeature('b')).name, 'Birch');
    });

    if (engine === 'mapbox' || engine === 'mapbox-3') return;

    test('tileSource keeps the encoding of MapLibre Tiles', async (assert) => {
      const geometry = {
        type: 'Polygon',
        coordinates: [ring(2000, 2000, 2100, 2100)],
      };
      const features = [{ id: 1, geometry, properties: { staff: 3 } }];
      const tile = encodeTile([{ name: 'features', extent: 4096, features }]);
      const tiles = [URL.createObjectURL(new Blob([tile]))];
      const source = await tileSource(
        urlOfJson({ tiles, maxzoom: 0, encoding: 'mlt' }),
      );
      const map = await mapOf({ source, zoom: 0 });
      const kpi = { property: 'staff' };
      const view = viewOf(map, { kpi, style: TWO_CLASSES });
      await view.settled();
      assert.deepEqual([view.summary.sum, codesOf(view)], [3, []]);
      assert.deepEqual(await colorsAt(map, [[0, 0]]), [BLUE]);
    });
  },
  { ways: ['bytes'] },
);

module('tileSource: what it returns', () => {
  test("every key of the style specification's vector source is kept", async (assert) => {
    const keys = Object.keys(latest.source_vector).filter(
      (key) => !['type', 'url', 'tiles', '*'].includes(key),
    );
    const tileJson = {
      ...Object.fromEntries(keys.map((key) => [key, 'mlt'])),
      tiles: ['pmtiles://https://tiles.invalid/a.pmtiles/{z}/{x}/{y}'],
    };
    assert.deepEqual(await tileSource(urlOfJson(tileJson)), {
      ...tileJson,
      type: 'vector',
    });
  });

  test('an archive is refused, and not fetched', async (assert) => {
    await assert.rejects(tileSource('/shops.pmtiles?v=2'), /PMTiles archive/);
  });
});
