import { PbfWriter } from 'pbf';
import { test } from 'qunit';
import { codesOf, colorsAt, forEachMap } from '../helpers/maps';
import { BLUE, PLACES, RED } from '../helpers/shops';
import { point, vectorSource } from '../helpers/tiles';

const CIRCLES = { type: 'circle' };
const FLOATS = [0.1, 0.2, 0.3, 0.7, 1234.56];

/** The tile 0/0/0 with points near its centre, whose `share` is a 32-bit float, as PostGIS writes a `real`. */
function floatTile() {
  const pbf = new PbfWriter();
  pbf.writeMessage(3, () => {
    pbf.writeVarintField(15, 2);
    pbf.writeStringField(1, 'features');
    pbf.writeStringField(3, 'share');
    pbf.writeVarintField(5, 4096);
    FLOATS.forEach((share, i) => {
      pbf.writeMessage(4, () => pbf.writeFloatField(2, share));
      pbf.writeMessage(2, () => {
        pbf.writeVarintField(1, i + 1);
        pbf.writePackedVarint(2, [0, i]);
        pbf.writeVarintField(3, 1);
        pbf.writePackedVarint(4, [9, (2058 + i * 10) * 2, 2068 * 2]);
      });
    });
  });
  return pbf.finish();
}

forEachMap('Data view: how numbers are stored', ({ show }) => {
  test.each(
    'a 32-bit float is read as its shortest decimal, at zoom',
    [0, 3],
    async (assert, zoom) => {
      const { map, view } = await show(
        {
          source: vectorSource([], { maxzoom: 0, intercept: floatTile }),
          layer: CIRCLES,
          zoom,
        },
        { kpi: { property: 'share' }, style: { breaks: [0, 0.7, 2000] } },
      );
      assert.deepEqual(await view.getValues('share'), FLOATS);
      assert.deepEqual(await view.getFeature(4), { id: 4, share: 0.7 });
      assert.deepEqual(
        view.legend.map(({ count }) => count),
        [3, 2],
      );
      for (const [op, count] of [
        ['==', 1],
        ['<=', 3],
      ]) {
        await view.setFilter([{ property: 'share', op, value: 0.3 }]).settled();
        assert.strictEqual(view.count, count, op);
      }

      map.setFilter('layer', ['<=', ['get', 'share'], 0.3]);
      assert.deepEqual(
        await view.setFilter([]).getValues('share'),
        [0.1, 0.2],
        "the layer's own filter sees the float, as the map does",
      );
    },
  );

  test('a packed KPI that fails for want of a dictionary says why there is none', async (assert) => {
    const source = vectorSource([point(0, 0, { data: '1' }, 1)], {
      tileJson: { dict: { year: [] } },
    });
    await assert.rejects(
      show(
        { source, layer: CIRCLES },
        { kpi: { property: 'data', filter: { year: 2020 } } },
      ),
      /need a dictionary.*"year" must be a list of distinct members/,
    );
  });

  test('text is summed where the TileJSON declares any type of number', async (assert) => {
    const types = [
      'numeric',
      'numeric(10,2)',
      'float8',
      'int4',
      'bigint',
      'double precision',
      'Number',
    ];
    const fields = {
      ...Object.fromEntries(types.map((type) => [type, type])),
      zip: 'Number of the postal district',
    };
    const features = ['1.50', '9'].map((text, i) =>
      point(
        ...PLACES[i],
        Object.fromEntries(Object.keys(fields).map((name) => [name, text])),
        i,
      ),
    );
    const source = vectorSource(features, {
      tileJson: { vector_layers: [{ id: 'features', fields }] },
    });
    const { map, view } = await show(
      { source, layer: CIRCLES },
      {
        kpi: { property: 'numeric' },
        style: { breaks: [0, 5, 10], colors: [BLUE, RED] },
      },
    );
    const sums = await Promise.all(
      Object.keys(fields).map(
        async (property) => (await view.getAggs({ property })).sum,
      ),
    );
    assert.deepEqual(sums, [...types.map(() => 10.5), null]);
    assert.deepEqual(
      [await colorsAt(map, PLACES.slice(0, 2)), codesOf(view)],
      [[BLUE, RED], []],
    );
  });
});
