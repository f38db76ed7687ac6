import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { readShp } from '../../cli/shapes/formats/shp.ts';
import { packed, refused, ring } from './helpers.mjs';
import { dbf, geoPackage, geoParquet, shp } from './writers.mjs';

const numbers = (Type, values) => Buffer.from(Type.from(values).buffer);
const words = (...lengths) =>
  numbers(
    Int32Array,
    lengths.map((n) => n / 2),
  ).swap32();

const point = (...at) =>
  Buffer.concat([numbers(Int32Array, [1]), numbers(Float64Array, at)]);

function paths(type, list, after = []) {
  const starts = list.map((_, i) => list.slice(0, i).flat().length);
  return Buffer.concat([
    numbers(Int32Array, [type]),
    Buffer.alloc(32),
    numbers(Int32Array, [list.length, list.flat().length, ...starts]),
    numbers(Float64Array, [...list.flat(2), ...after]),
  ]);
}

/** A .shp of these records, and a .shx that lists those at `order`. */
function files(records, order = records.keys()) {
  const whole = records.map((record) =>
    Buffer.concat([words(0, record.length), record]),
  );
  const startOf = (i) => 100 + Buffer.concat(whole.slice(0, i)).length;
  const headed = (parts) => {
    const bytes = Buffer.concat([shp([[0, 0]]).subarray(0, 100), ...parts]);
    words(bytes.length).copy(bytes, 24);
    return bytes;
  };
  return [
    headed(whole),
    headed([...order].map((i) => words(startOf(i), records[i].length))),
  ];
}

const read = (record) => readShp(...files([record]), 1)[0].coordinates;
const hole = ring;
const outline = (...box) => ring(...box).reverse();

describe("a shapefile's rings", () => {
  const polygons = (...rings) => read(paths(5, rings));

  it('give a hole to the ring around it, and not to one whose box holds it', () => {
    // A hook of land, with an island in its bay that reaches past it.
    const hook = [
      [0, 0],
      [0, 6],
      [6, 6],
      [6, 5],
      [1, 5],
      [1, 0],
      [0, 0],
    ];
    const [island, lake] = [outline(2, -9, 20, 13), hole(3, 1, 1)];
    assert.deepEqual(polygons(hook, lake, island), [[hook], [island, lake]]);
    assert.deepEqual(polygons(island, hook, lake), [[island, lake], [hook]]);
  });

  it('nest: a pond on an island in a lake', () => {
    const [land, lake, island, pond] = [
      outline(0, 0, 9),
      hole(1, 1, 7),
      outline(2, 2, 5),
      hole(3, 3, 1),
    ];
    assert.deepEqual(polygons(pond, land, island, lake), [
      [land, lake],
      [island, pond],
    ]);
  });

  it('may touch', () => {
    const [land, lake] = [
      outline(0, 0, 4),
      [
        [4, 2],
        [2, 3],
        [2, 1],
        [4, 2],
      ],
    ];
    assert.deepEqual(polygons(land, lake), [[land, lake]]);
  });

  it('are all kept when some or all run the wrong way', () => {
    const [land, lake] = [hole(0, 0, 4), outline(1, 1, 1)];
    assert.deepEqual(polygons(land, lake), [[land, lake]]);
    const [right, wrong] = [outline(0, 0, 1), hole(5, 5, 1)];
    assert.deepEqual(polygons(right, wrong), [[right], [wrong]]);
  });
});

describe("a shapefile's records", () => {
  it('are read without their heights', () => {
    const lines = [
      [
        [0, 1],
        [2, 3],
      ],
      [
        [4, 5],
        [6, 7],
      ],
    ];
    assert.deepEqual(read(paths(13, lines, [0, 9, 9, 9, 9, 9])), lines);
  });

  it('are found by the index, once an editor has moved one', async () => {
    const [edited, index] = files(
      [point(50, 50), point(2, 2), point(1, 1)],
      [2, 1],
    );
    const table = {
      's.shp': edited,
      's.dbf': dbf({ key: 'C' }, [['a'], ['b']]),
    };
    const { manifest } = await packed(
      { ...table, 's.shx': index },
      's.shp --where key=a',
    );
    assert.deepEqual(manifest.center.slice(0, 2), [1, 1]);
    await refused(table, 's.shp', /3 shapes for 2 rows/);
  });

  it('are read in turn if the index is not theirs', () => {
    const [bytes] = files([point(1, 1), point(2, 2)]);
    const [, index] = files([paths(3, [ring(0, 0, 1)]), point(0, 0)]);
    assert.deepEqual(
      readShp(bytes, index, 2).map(({ coordinates }) => coordinates),
      [
        [1, 1],
        [2, 2],
      ],
    );
  });
});

describe('an empty point is left out, with a note', { concurrency: 2 }, () => {
  const rows = (at) => [
    ['a', at],
    ['b', [NaN, NaN]],
  ];
  for (const [form, input] of Object.entries({
    GeoParquet: { s: geoParquet(rows([1, 2])) },
    'a projected GeoPackage': {
      s: geoPackage({ t: rows([530268, 179640]) }, 27700),
    },
    'a shapefile': {
      's.shp': shp([
        [1, 2],
        [-Number.MAX_VALUE, -Number.MAX_VALUE],
      ]),
      's.dbf': dbf({ key: 'C' }, [['a'], ['b']]),
    },
  })) {
    it(`in ${form}`, async () => {
      const { properties, stdout } = await packed(input, Object.keys(input)[0]);
      assert.deepEqual(Object.keys(properties), ['a']);
      assert.match(stdout, /1 shape left out for having no geometry: "b"/);
    });
  }
});

describe("a shapefile's table", { concurrency: 2 }, () => {
  it('refuses a repeated field wherever it would be used', async () => {
    const table = dbf({ key: 'C', POP: 'N', POQ: 'N', n: 'N' }, [
      ['a', '1', '2', '3'],
    ]);
    table.write('POP', table.indexOf('POQ'));
    const input = { 's.shp': shp([[1, 2]]), 's.dbf': table };
    await refused(input, 's.shp', /more than one column "POP"/);
    await refused(input, 's.shp --values POP', /more than one column "POP"/);
    assert.equal((await packed(input, 's.shp --keep n')).properties.a.n, 3);
  });

  const withCpg = (name, encoding, cpg, flags = '') =>
    packed(
      {
        's.shp': shp([[1, 2]]),
        's.dbf': dbf({ key: 'C' }, [[name]], { encoding }),
        's.cpg': cpg,
      },
      `s.shp ${flags}`,
    );

  for (const [name, encoding, cpg, flags] of [
    ['Köln', 'cp1252', 'UTF-8'],
    ['Bogotá', 'cp1252', 'UTF-8'],
    ['Köln', 'utf8', '1252'],
    ['Москва', 'utf8', '1251'],
    ['Москва', 'cp1251', '1252', '--encoding cp1251'],
  ]) {
    it(`reads ${name} in ${encoding} though its .cpg says ${cpg}`, async () => {
      const { properties, stdout } = await withCpg(name, encoding, cpg, flags);
      assert.deepEqual(Object.keys(properties), [name]);
      assert.match(stdout, new RegExp(`does not look like "${cpg}"`));
    });
  }

  it('has a note if no other encoding fits either', async () => {
    assert.match(
      (await withCpg('Москва', 'cp1251', 'UTF-8')).stdout,
      /correct the .cpg/,
    );
  });

  it('trusts a .cpg over --encoding, and where a full field ends within a letter', async () => {
    const { properties, stdout } = await withCpg(
      'aМоскваМосква',
      'utf8',
      'UTF-8',
      '--encoding cp1251',
    );
    assert.match(Object.keys(properties)[0], /^aМоскваМос/);
    assert.doesNotMatch(stdout, /\.cpg/);
  });
});
