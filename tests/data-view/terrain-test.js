import { test } from 'qunit';
import { codesOf, forEachMap, idle } from '../helpers/maps';
import {
  CENTER,
  countOnScreen,
  demSource,
  scatter,
  serveTerrain,
} from '../helpers/terrain';
import { vectorSource } from '../helpers/tiles';

const POINTS = scatter(4000, 0.09);

const scene = (camera) => ({
  source: vectorSource(POINTS, { maxzoom: 11 }),
  layer: { type: 'circle', paint: { 'circle-radius': 1 } },
  transformRequest: serveTerrain,
  center: CENTER,
  zoom: 11.3,
  ...camera,
});

function raise(map, relief) {
  map.addSource('dem', demSource(relief));
  map.setTerrain({ source: 'dem' });
}

/** The count at the moment when the view settles must be that of the map once it is idle. */
async function assertFollows(assert, map, view, step, points = POINTS) {
  await view.settled();
  const { count } = view;
  const codes = codesOf(view);
  await idle(map);
  const expected = countOnScreen(map, points);
  assert.closeTo(count, expected, expected / 100, step);
  assert.deepEqual(codes, [], step);
}

forEachMap(
  'Data view: terrain',
  ({ engine, readsBytes, mapOf, viewOf, show }) => {
    // Mapbox GL 1 has no terrain.
    if (engine === 'mapbox') return;

    test('the count follows terrain that is set, exaggerated and removed under a still camera', async (assert) => {
      const { map, view } = await show(scene({ pitch: 50 }));
      raise(map, 'valley');
      await assertFollows(assert, map, view, 'set');
      map.setTerrain({ source: 'dem', exaggeration: 0.4 });
      await assertFollows(assert, map, view, 'exaggerated');
      map.setTerrain(null);
      await assertFollows(assert, map, view, 'removed');
    });

    // The oracle takes seconds on MapLibre 5, whose `project` is slow over terrain.
    if (engine === 'maplibre-5') return;

    test('a view that joins a map with terrain follows its camera', async (assert) => {
      const map = await mapOf(scene());
      raise(map, 'hills');
      const view = viewOf(map);
      await assertFollows(assert, map, view, 'from above');
      map.jumpTo({ center: [0.05, 0], pitch: 40, bearing: 70 });
      await assertFollows(assert, map, view, 'tilted');
    });

    // The rest does not depend on how tiles are read.
    if (!readsBytes) return;

    test('heights that arrive later update the view, unasked', async (assert) => {
      const { map, view } = await show(scene({ pitch: 50 }));
      raise(map, 'plain');
      await view.settled();
      await idle(map);
      map.getSource('dem').setTiles(demSource('valley').tiles);
      await idle(map);
      if (view.status === 'loading')
        await new Promise((resolve) => view.on('update', resolve));
      const expected = countOnScreen(map, POINTS);
      assert.closeTo(view.count, expected, expected / 100);
    });

    test('heights that never finish reloading, as on MapLibre 4, are not waited for', async (assert) => {
      const { map, view } = await show(scene({ pitch: 50 }));
      raise(map, 'valley');
      await idle(map);
      const dem = map.getSource('dem');
      const loadTile = dem.loadTile.bind(dem);
      dem.loadTile = async (tile, ...rest) =>
        tile.state === 'reloading' ? undefined : loadTile(tile, ...rest);
      map.setTerrain(null).setTerrain({ source: 'dem' });
      await view.settled();
      const expected = countOnScreen(map, POINTS);
      assert.closeTo(view.count, expected, expected / 100);
    });

    test('ground beyond a ridge that leaves the screen counts, and ground behind the camera does not', async (assert) => {
      const { map, view } = await show(
        scene({ pitch: 60, zoom: 12, maxPitch: 85 }),
      );
      raise(map, 'ridge');
      await assertFollows(assert, map, view, 'a ridge');

      map.setTerrain({ source: 'dem', exaggeration: 0.1 });
      map.jumpTo({ pitch: 85, zoom: 13 });
      // The camera stands 0.033° south of the centre.
      const ahead = POINTS.filter(
        ({ geometry }) => geometry.coordinates[1] > CENTER[1] - 0.033,
      );
      await assertFollows(assert, map, view, 'the horizon', ahead);
    });
  },
);
