// Mapbox GL 2 and 3 need an account, so Mapbox GL 1 stands in, with a source that describes itself as theirs do.
import { module, test } from 'qunit';
import {
  codesOf,
  colorsAt,
  createMap,
  createView,
  idle,
  setupMaps,
  withoutInternals,
} from '../helpers/maps';
import {
  BLUE,
  DICT,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopFeatures,
  shopSource,
} from '../helpers/shops';
import { ABSENT_URL, serveTiles } from '../helpers/tiles';

const PAINTED = [BLUE, BLUE, RED, RED, GREY];
const { kpi, style } = SHOP_VIEW;

const overriding = (object, members) =>
  new Proxy(object, {
    get: (target, name) => (name in members ? members[name] : target[name]),
  });

/** A settled view of a map that has no private request manager, and whose source claims to have these options. */
async function showAs(source, claimed, viewOptions) {
  const map = await createMap('mapbox', { source });
  await idle(map);
  const options = { url: serveTiles(source.url).url, ...claimed };
  const facade = overriding(map.getSource('source'), {
    ...options,
    serialize: () => ({ ...source, ...options }),
  });
  const view = createView({
    map: overriding(withoutInternals(map), {
      _requestManager: undefined,
      getSource: (id) => (id === 'source' ? facade : map.getSource(id)),
    }),
    ...viewOptions,
  });
  await view.settled();
  return { map, view };
}

module("Data view: Mapbox GL 3's sources", (hooks) => {
  setupMaps(hooks);

  test('the TileJSON is read without a private member', async (assert) => {
    const { map, view } = await showAs(shopSource(), {}, SHOP_VIEW);
    assert.deepEqual(
      [view.summary.sum, view.labelOf('kpi', 'sold'), codesOf(view)],
      [865, 'Units sold', []],
    );
    assert.deepEqual(await colorsAt(map, PLACES), PAINTED);
  });

  test("a TileJSON in the source's `data` is used", async (assert) => {
    const data = { dict: DICT, vector_layers: [{ id: 'features' }] };
    const claimed = { url: ABSENT_URL, data };
    const { view } = await showAs(shopSource(), claimed, SHOP_VIEW);
    assert.deepEqual([view.summary.sum, codesOf(view)], [865, []]);
  });

  test('the file of another tile provider is not fetched', async (assert) => {
    const { view } = await showAs(shopSource(), { provider: 'parquet' });
    assert.deepEqual(
      [view.count, view.dict, codesOf(view)],
      [5, null, ['tilejson-unreadable']],
    );
  });

  test.each(
    'a promoteId that gets a property is that property',
    {
      'for every layer': [['get', 'code']],
      'for one layer': [{ features: ['get', 'code'] }],
    },
    async (assert, [promoteId]) => {
      const source = shopSource({ promoteId: 'code' });
      const { map, view } = await showAs(source, { promoteId }, { kpi, style });
      assert.deepEqual(
        [view.count, view.summary.sum, codesOf(view)],
        [5, 865, []],
      );
      assert.deepEqual(await colorsAt(map, PLACES), PAINTED);
    },
  );

  test('any other promoteId is reported, and is right with uniqueId', async (assert) => {
    const features = shopFeatures();
    for (const { id, properties } of features) properties.result = id + 0.5;
    const { map, view } = await showAs(
      shopSource({ features, promoteId: 'result' }),
      { promoteId: ['+', ['id'], 0.5] },
      SHOP_VIEW,
    );
    assert.deepEqual(
      [view.count, view.summary.sum, codesOf(view)],
      [5, 865, ['promote-id-unreadable']],
    );
    await idle(map);
    assert.deepEqual(await colorsAt(map, PLACES), PAINTED);
  });
});
