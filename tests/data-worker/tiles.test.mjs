import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { encode, pipelineOver, points, SEEDED } from './harness.mjs';

const codesOf = ({ report }) => report.diagnostics.map(({ code }) => code);
const GOOD = { data: encode(points([{ value: 5 }])), z: 1, x: 0, y: 0 };

test('a tile that is cut short costs only itself', async () => {
  const bytes = encode(points([{ value: 1 }, { value: 2 }, { value: 3 }]));
  for (let length = 1; length < bytes.byteLength; length++) {
    const reply = await pipelineOver([
      GOOD,
      { data: bytes.slice(0, length), z: 1, x: 1, y: 0 },
    ]).update({ kpi: { property: 'value' } });
    assert.deepEqual(
      [reply.report.summary.sum, codesOf(reply)],
      [5, ['tile-unreadable']],
      `cut at ${length}`,
    );
  }
});

test('no damage to a tile stops the pipeline, or touches its neighbour', async () => {
  const bytes = encode(
    points([
      { other: 1, data: '1,2' },
      { other: 'x', data: '3,4' },
    ]).map((fragment) => ({ ...fragment, id: fragment.id + 500 })),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(bytes.byteLength - 1), fc.nat(255)), {
        minLength: 1,
        maxLength: 4,
      }),
      async (changes) => {
        const damaged = new Uint8Array(bytes.slice(0));
        for (const [at, byte] of changes) damaged[at] = byte;
        const pipeline = pipelineOver(
          [GOOD, { data: damaged.buffer, z: 1, x: 1, y: 0 }],
          { dataProperty: 'data', dict: { n: ['a', 'b'] } },
        );
        assert.equal(
          (await pipeline.ask('aggregates', { property: 'value' })).sum,
          5,
        );
      },
    ),
    { ...SEEDED, numRuns: 2000 },
  );
});

test('a source layer that no tile holds is reported, with those that they do', async () => {
  const { report } = await pipelineOver([GOOD], {
    sourceLayer: 'featuers',
  }).update();
  assert.match(
    report.diagnostics[0].message,
    /no source layer "featuers". Use one of: features/,
  );
});

test('too many values are refused before they take memory, until their tile has gone', async () => {
  const members = Array.from({ length: 1000 }, (_, i) => String(i));
  const crowd = encode(
    points(Array.from({ length: 501 }, () => ({ data: '1' }))),
  );
  const { update } = pipelineOver([GOOD, crowd], {
    dataProperty: 'data',
    dict: { a: members, b: members },
  });
  await assert.rejects(
    update(),
    /hold 501,000,\d+ values, and a view takes at most 500,000,000/,
  );
  assert.equal((await update({ keys: [0] })).report.count, 1);
});

test('without a dictionary, an index still reads the packed property', async () => {
  const { ask } = pipelineOver(
    [encode(points([{ data: '1,2,3' }, { data: '[4]' }]))],
    { dataProperty: 'data' },
  );
  assert.deepEqual(await ask('values', { property: 'data', filter: 2 }), [
    3,
    null,
  ]);
});

test('an id that has been through a URL still finds its feature', async () => {
  const { ask } = pipelineOver([GOOD]);
  assert.deepEqual(await ask('feature', { id: '1' }), { id: 1, value: 5 });
  assert.equal(await ask('feature', { id: '01' }), undefined);
});

test('two features that share an id and all their properties are not merged in silence', async () => {
  const twins = encode(
    points([{ value: 1 }, { value: 1 }]).map((fragment) => ({
      ...fragment,
      id: 0,
    })),
  );
  const reply = await pipelineOver([twins]).update();
  assert.deepEqual(
    [reply.report.count, codesOf(reply)],
    [2, ['ambiguous-ids']],
  );
  assert.equal(
    (await pipelineOver([twins], { uniqueId: 'id' }).update()).report.count,
    1,
  );
});

test('numbers stored as text stay text, in numeric order, and say so as a KPI', async () => {
  const { ask, update } = pipelineOver([
    encode(points(['9', '100', '050'].map((zip) => ({ zip })))),
  ]);
  const zip = { property: 'zip' };
  assert.deepEqual(
    (await ask('ranking', { items: [{ name: 'zip', ...zip }] })).map(
      (row) => row.zip,
    ),
    ['100', '050', '9'],
  );
  assert.deepEqual(
    await ask('values', zip, {
      filters: { default: [{ ...zip, op: '>', value: '50' }] },
    }),
    ['100'],
  );
  assert.deepEqual(codesOf(await update({ kpi: zip })), ['numbers-as-text']);
});

test('queried features keep a property that is named like a member of Object', async () => {
  const properties = { wins: 3, constructor: 'Lotus', toString: 7 };
  const geometry = { type: 'Point', coordinates: [0, 0] };
  const { ask } = pipelineOver([{ data: [{ id: 1, properties, geometry }] }]);
  assert.deepEqual(await ask('features', {}), [{ ...properties, id: 1 }]);
});

test('many filters in a row each keep their own rows', async () => {
  const rows = Array.from({ length: 20 }, (_, n) => ({ n }));
  const { ask } = pipelineOver([encode(points(rows))]);
  for (const least of [...rows.keys(), 19, 3, 15, 0]) {
    const filters = { default: [{ property: 'n', op: '>=', value: least }] };
    assert.deepEqual(
      await ask('values', { property: 'n' }, { filters }),
      [...rows.keys()].slice(least),
    );
  }
});
