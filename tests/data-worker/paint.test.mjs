import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import murmur3 from 'murmurhash-js';
import { encode, pipelineOver, points, SEEDED } from './harness.mjs';

const CUBES = ['1,9,', '9,9,1', '1,,9', '5,1,1'];
const BREAKS = [0, 5, 10];
const schema = { dataProperty: 'data', dict: { n: ['a', 'b', 'c'] } };

test('the changes that reach the map always add up to the right paint, whichever replies it drops', async () => {
  const step = fc.record({
    cell: fc.nat(2),
    least: fc.constantFrom(undefined, 2, 6),
    colors: fc.constantFrom(['red', 'blue'], ['blue', 'red'], ['red', 'red']),
    isDropped: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
      const { update } = pipelineOver(
        [encode(points(CUBES.map((data) => ({ data }))))],
        schema,
      );
      const onMap = new Map();
      let painted = 0;
      for (const { cell, least, colors, isDropped } of steps) {
        const filters = least
          ? { default: [{ property: 'kpi_value', op: '>=', value: least }] }
          : {};
        const { paint } = await update({
          painted,
          filters,
          kpi: { property: 'data', filter: cell },
          styles: [{ property: 'circle-color', breaks: BREAKS, colors }],
        });
        if (isDropped) continue;
        painted = paint.revision;
        const [color, hidden] = paint.states.attributes;
        paint.states.addresses.forEach((id, i) => {
          const look =
            hidden.labels[hidden.values[i]] === 1
              ? 'hidden'
              : (color.labels[color.values[i]] ?? 'none');
          onMap.set(id, look);
        });

        const expected = CUBES.map((cube) =>
          parseFloat(cube.split(',')[cell]),
        ).map((x) =>
          least && !(x >= least)
            ? 'hidden'
            : Number.isNaN(x)
              ? 'none'
              : colors[Number(x >= 5)],
        );
        assert.deepEqual(
          [1, 2, 3, 4].map((id) => onMap.get(id)),
          expected,
        );
      }
    }),
    SEEDED,
  );
});

test('only features whose paint changes are sent, and no new expression', async () => {
  const { update } = pipelineOver(
    [encode(points(CUBES.map((data) => ({ data }))))],
    schema,
  );
  const styles = [{ property: 'circle-color', breaks: BREAKS }];
  const first = (await update({ kpi: { property: 'data', filter: 0 }, styles }))
    .paint;
  const second = (
    await update({
      kpi: { property: 'data', filter: 1 },
      styles,
      painted: first.revision,
    })
  ).paint;
  assert.deepEqual(
    [[...second.states.addresses], second.plan],
    [[1, 3, 4], undefined],
  );
});

test('a text id whose hash is another id is not painted by feature state', async () => {
  const paintOf = async (keys) =>
    (
      await pipelineOver([encode(points(keys.map((key) => ({ key }))))], {
        promoteId: 'key',
      }).update({
        filters: { default: [{ property: 'key', op: '==', value: 'abc' }] },
      })
    ).paint;
  assert.equal((await paintOf(['abc', 1])).listsFeatures, false);
  assert.equal((await paintOf(['abc', murmur3('abc')])).listsFeatures, true);
});
