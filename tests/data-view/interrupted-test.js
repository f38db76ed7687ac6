import { test } from 'qunit';
import { colorsAt, forEachMap, idle } from '../helpers/maps';
import { BLUE, DICT, PLACES, SHOP_VIEW, shopSource } from '../helpers/shops';

const visibility = (value) => (map) =>
  map.setLayoutProperty('layer', 'visibility', value);

/** Ways to take the layer away, and to bring it back as it was. */
const ABSENCES = {
  hidden: [visibility('none'), visibility('visible')],
  'out of its zoom range': [
    (map) => map.setLayerZoomRange('layer', 9, 24),
    (map) => map.setLayerZoomRange('layer', 0, 24),
  ],
  removed: [
    (map) => map.removeLayer('layer'),
    (map, layer) => map.addLayer(layer),
  ],
};

forEachMap('Data view: while values load', ({ show }) => {
  test.each(
    'the count is true just after the layer was',
    ABSENCES,
    async (assert, [takeAway, bringBack]) => {
      let gate;
      const asked = Promise.withResolvers();
      const load = async ({ cells, ids }) => {
        if (gate) asked.resolve();
        await gate?.promise;
        return cells.map(() => ids.map(() => 2));
      };
      const { map, view } = await show(
        { source: shopSource(), layer: { minzoom: 0, maxzoom: 24 } },
        { ...SHOP_VIEW, table: { dict: DICT, load } },
      );
      const layer = map.getStyle().layers.at(-1);

      gate = Promise.withResolvers();
      view.setKPI({ property: 'data', filter: 2 });
      await asked.promise;
      takeAway(map);
      await idle(map);
      // The map's next frame is put off, so that the values come first.
      map.triggerRepaint = () => {};
      bringBack(map, layer);
      delete map.triggerRepaint;
      gate.resolve();
      await view.settled();
      assert.deepEqual(
        [view.status, view.count, view.summary.sum],
        ['ready', 5, 10],
      );
      assert.deepEqual(await colorsAt(map, PLACES), Array(5).fill(BLUE));
    },
  );
});
