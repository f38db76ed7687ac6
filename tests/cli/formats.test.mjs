import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { supervise } from '../../cli/supervisor/supervise.ts';
import {
  assertRefusal,
  collection,
  feature,
  folderWith,
  packed,
  refused,
  root,
  run,
  runAlone,
  squares,
} from './helpers.mjs';
import {
  dbf,
  geoPackage,
  geoParquet,
  parquet,
  shp,
  workbook,
  zip,
} from './writers.mjs';

/** Big Ben on the British National Grid, and where PROJ puts it. */
const GRID = [530268, 179640];
const DEGREES = [-0.12463, 51.50069];
const PRJ =
  'PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]';
const SHAPEFILE = {
  's.shp': shp([GRID]),
  's.dbf': dbf({ key: 'C' }, [['a']]),
  's.prj': PRJ,
};
const inGrid = (position) => ({
  ...collection(feature({ key: 'a' }, 'Point', position)),
  crs: { properties: { name: 'urn:ogc:def:crs:EPSG::27700' } },
});

describe('shapes land in their place', { concurrency: 2 }, () => {
  const inFolder = Object.entries(SHAPEFILE).map(([name, file]) => [
    `maps/${name.toUpperCase()}`,
    file,
  ]);
  const forms = {
    'from a shapefile': SHAPEFILE,
    'from a zipped shapefile': {
      s: zip({ ...Object.fromEntries(inFolder), '__MACOSX/maps/._S.SHP': 'x' }),
    },
    'from a GeoPackage': {
      s: geoPackage({ 'odd "name': [['a', GRID]] }, 27700),
    },
    'from a zipped GeoPackage': {
      s: zip({ 'a.gpkg': geoPackage({ t: [['a', DEGREES]] }) }),
    },
    'from GeoParquet': { s: geoParquet([['a', DEGREES]]) },
    'from projected GeoParquet': {
      s: geoParquet([['a', GRID]], { id: { authority: 'EPSG', code: 27700 } }),
    },
    'from projected GeoJSON': { s: inGrid(GRID) },
  };
  for (const [name, files] of Object.entries(forms)) {
    it(name, async () => {
      const { manifest, properties } = await packed(
        files,
        Object.keys(files)[0],
      );
      assert.deepEqual(Object.keys(properties), ['a']);
      DEGREES.forEach((degrees, i) =>
        assert.ok(
          Math.abs(manifest.center[i] - degrees) < 1e-4,
          `${manifest.center}`,
        ),
      );
    });
  }

  it('from a .prj whose datum only the catalogue knows', async () => {
    const prj =
      'PROJCS["DHDN_3_Degree_Gauss_Zone_3",GEOGCS["GCS_Deutsches_Hauptdreiecksnetz",DATUM["D_Deutsches_Hauptdreiecksnetz",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",3500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]';
    const files = {
      ...SHAPEFILE,
      's.shp': shp([[3500000, 5500000]]),
      's.prj': prj,
    };
    const { manifest } = await packed(files, 's.shp');
    assert.deepEqual(manifest.center.slice(0, 2), [8.999, 49.6367]);
  });

  it('from the layer that --object names', async () => {
    const files = {
      s: geoPackage({ towns: [['a', DEGREES]], farms: [['b', DEGREES]] }),
    };
    await refused(files, 's', /"towns", "farms". Name one with --object/);
    assert.deepEqual((await packed(files, 's --object farms')).properties, {
      b: { key: 'b', open: true },
    });
  });
});

describe("a shapefile's attributes", { concurrency: 2 }, () => {
  const read = async (table, more = {}, flags = '') =>
    (
      await packed(
        { 's.shp': shp([DEGREES]), 's.dbf': table, ...more },
        `s.shp ${flags}`,
      )
    ).properties;
  const named = (name, options) => dbf({ key: 'C' }, [[name]], options);
  const cyrillic = { encoding: 'cp1251' };

  for (const [how, name, ...files] of [
    [
      'by the .cpg',
      'Москва',
      named('Москва', cyrillic),
      { 's.cpg': 'ANSI 1251\r\n' },
    ],
    [
      'by a .cpg of digits',
      'Łódź',
      named('Łódź', { encoding: 'iso88592' }),
      { 's.cpg': '88592' },
    ],
    [
      'by the header',
      'Köln',
      named('Köln', { encoding: 'cp850', language: 2 }),
    ],
    [
      'by --encoding',
      'Москва',
      named('Москва', cyrillic),
      {},
      '--encoding cp1251',
    ],
    ['as UTF-8', '東京', named('東京')],
    ['as Western text', 'Zoë', named('Zoë', { encoding: 'cp1252' })],
  ]) {
    it(`are decoded ${how}`, async () =>
      assert.deepEqual(Object.keys(await read(...files)), [name]));
  }

  it('keep their types and gaps, and lose deleted rows', async () => {
    const fields = {
      key: 'C',
      n: 'N',
      gap: 'N',
      long: 'N',
      day: 'D',
      open: 'L',
    };
    const rows = [
      ['*'],
      ['007', '1.250', '****', '12345678901234567', '20200131', 'T'],
    ];
    assert.deepEqual(
      await read(dbf(fields, rows), { 's.shp': shp([DEGREES, DEGREES]) }),
      {
        '007': {
          key: '007',
          n: 1.25,
          long: '12345678901234567',
          day: '2020-01-31',
          open: true,
        },
      },
    );
  });
});

describe('a table gives the same tiles', { concurrency: 2 }, () => {
  const rows = [
    { key: '01', day: '2020-01-31', n: 1.234 },
    { key: '02', day: '2020-01-31', n: null },
    { key: '02', day: '2020-02-01', n: 0.7 },
  ];
  const lists = [Object.keys(rows[0]), ...rows.map(Object.values)];
  const csv = lists.join('\n');
  const columns = (type) => [
    { name: 'key', data: rows.map(({ key }) => key) },
    { name: 'day', data: rows.map(({ day }) => new Date(day)) },
    { name: 'n', type, data: rows.map(({ n }) => n) },
  ];
  const forms = {
    'as a workbook, among other sheets': workbook(
      {
        Notes: [['Read me']],
        Empty: [],
        Data: [['Title'], [], ...lists],
        Old: lists,
      },
      { hidden: ['Old'] },
    ),
    'as Parquet': parquet(columns('DOUBLE'), { rowGroupSize: 2 }),
    'as gzipped Parquet of 32-bit floats': gzipSync(parquet(columns('FLOAT'))),
    'as JSON rows': rows,
    'as JSON rows in an envelope': { count: 3, data: rows },
    'as JSON lists under a header': lists,
    'as JSON, a row a line': rows.map((row) => JSON.stringify(row)).join('\n'),
    'zipped, beside its metadata': zip({
      'about.csv': 'name,meaning\nn,Sales',
      'data.csv': csv,
    }),
  };
  for (const [name, t] of Object.entries(forms)) {
    it(name, async () => {
      const { manifest, data } = await packed(
        { s: squares('01', '02'), t },
        's t --levels day --values n',
      );
      assert.deepEqual(manifest.dict.day, ['2020-01-31', '2020-02-01']);
      assert.deepEqual(data, { '01': '1.234,', '02': ',0.7' });
    });
  }
});

describe('a workbook', { concurrency: 2 }, () => {
  const pack = (rows, flags, options) =>
    packed(
      { s: squares('00501', '501'), t: workbook({ Data: rows }, options) },
      `s t ${flags}`,
    );

  it('gives codes their zeros, percentages their figure and numbers all their digits', async () => {
    const { data } = await pack(
      [
        ['key', 'a', 'b', 'c', 'd'],
        [
          [501, '00000'],
          [0.07, 9],
          [1234.567, '#,##0'],
          [5, '0"%"'],
          0.1 + 0.2,
        ],
        [
          501,
          [0.01234, '0.0%'],
          { xml: '><f>1+1</f><v>2</v>' },
          { xml: ' t="e"><v>#N/A</v>' },
          null,
          'A remark',
        ],
      ],
      '--values a,b,c,d',
    );
    assert.deepEqual(data, { '00501': '7,1234.567,5,0.3', 501: '1.234,2,,' });
  });

  it('tells a number from text that looks like one', async () => {
    const { data } = await pack(
      [
        ['key', 'a', 'b', 'c'],
        [501, 1.234, '1.234', '0,5'],
      ],
      '--values a,b,c',
    );
    assert.equal(data[501], '1.234,1234,0.5');
  });

  it('gives rich text without its pronunciation', async () => {
    const xml =
      ' t="inlineStr"><is><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></is>';
    const { properties } = await pack(
      [
        ['key', 'name'],
        [501, { xml }],
      ],
      '--keep name',
    );
    assert.equal(properties[501].name, '東京');
  });

  for (const [cell, day, options] of [
    [[43835, 14], '2020-01-05'],
    [[43835.5, 'dd/mm/yy hh:mm'], '2020-01-05 12:00'],
    [[43831, 'mmm\\-yy'], '2020-01'],
    [[42373, '[$-407]d. mmmm yyyy;@'], '2020-01-05', { date1904: true }],
  ]) {
    it(`gives ${day} for ${cell.join(' as ')}`, async () => {
      const rows = [
        ['key', 'day', 'n'],
        [501, cell, 1],
      ];
      const { manifest } = await pack(rows, '--levels day --values n', options);
      assert.deepEqual(manifest.dict.day, [day]);
    });
  }

  it("joins Eurostat's two header rows", async () => {
    const rows = [
      ['TIME', 'TIME', '2020', null, '2021'],
      ['GEO (Codes)', 'GEO (Labels)'],
      ['501', 'A', 1, 'p', 2],
    ];
    const files = { s: squares('501'), t: workbook({ Data: rows }) };
    const cwd = folderWith(files);
    const flags = ['--table-id', 'GEO (Codes)', '--columns', '(?<year>\\d+)'];
    await run(cwd, [
      ...'pack s t --id key --out out --maxzoom 0'.split(' '),
      ...flags,
    ]);
    assert.match(
      (await run(cwd, 'inspect out --id 501')).stdout,
      /"2020": 1,\s+"2021": 2/,
    );
  });

  it('needs --sheet when two sheets would do', async () => {
    const sheet = (n) => [
      ['key', 'n'],
      ['a', n],
    ];
    const files = {
      s: squares('a'),
      t: workbook({ 2020: sheet(1), 2021: sheet(2) }),
    };
    await refused(
      files,
      's t --values n',
      /"2020", "2021". Name one with --sheet/,
    );
    await refused(
      files,
      's t --values n --sheet 2022',
      /no sheet "2022". It has "2020", "2021"/,
    );
    assert.equal(
      (await packed(files, 's t --values n --sheet 2021')).data.a,
      '2',
    );
  });
});

describe('a file that cannot be read gets one line', { concurrency: 2 }, () => {
  const half = (bytes) => bytes.subarray(0, bytes.length / 2);
  const without = (name) =>
    Object.fromEntries(
      Object.entries(SHAPEFILE).filter(([key]) => key !== name),
    );
  const stored = zip({ 't.csv': 'key,n\na,1234' }, { level: 0 });
  const claiming = (size) => {
    const bytes = zip({ 't.csv': 'key,n\na,1' });
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
    return bytes;
  };
  const endless = `CREATE VIEW v AS WITH RECURSIVE r(geom) AS (SELECT 1 UNION ALL SELECT 1 FROM r) SELECT * FROM r;
    INSERT INTO gpkg_geometry_columns VALUES ('v', 'geom', 1);`;
  const shapes = {
    'half an archive': [
      { s: half(zip(SHAPEFILE)) },
      /damaged or incomplete zip/,
    ],
    'a shapefile with no table': [without('s.dbf'), /no .dbf beside it/],
    'metres with no .prj': [without('s.prj'), /projected, and has no .prj/],
    'a shapefile cut short': [
      { ...SHAPEFILE, 's.shp': shp([GRID]).subarray(0, 120) },
      /cut short/,
    ],
    "another shapefile's table": [
      { ...SHAPEFILE, 's.shp': shp([GRID, GRID]) },
      /2 shapes for 1 row/,
    ],
    'an unknown projection': [
      { ...SHAPEFILE, 's.prj': 'LOCAL_CS["Site"]' },
      /"Site", which pack cannot convert/,
    ],
    'degrees that claim to be metres': [
      { s: inGrid(DEGREES) },
      /look like degrees/,
    ],
    'half a GeoPackage': [
      { s: half(geoPackage({ t: [['a', GRID]] })) },
      /damaged or incomplete GeoPackage/,
    ],
    'a GeoPackage whose view never ends': [
      { s: geoPackage({}, 4326, endless) },
      /table of features/,
    ],
    'half a Parquet file': [
      { s: half(geoParquet([['a', GRID]])) },
      /damaged or incomplete Parquet/,
    ],
    KML: [{ s: '<?xml version="1.0"?>\n<kml></kml>' }, /is KML, .* ogr2ogr/],
    KMZ: [{ s: zip({ 'doc.kml': '<kml/>' }) }, /is KML/],
  };
  for (const [name, [files, message]] of Object.entries(shapes)) {
    it(name, () => refused(files, Object.keys(files)[0], message));
  }
  const tables = {
    'a changed byte': [
      Buffer.from(stored.toString('latin1').replace('1234', '1235'), 'latin1'),
      /checksum/,
    ],
    'an archive that swells': [claiming(1e9), /swells to 1.0 GB/],
    'an archive too large': [claiming(4.1e9), /limit of 4.0 GB/],
    'an archive that holds more than it says': [claiming(3), /damaged/],
    'a formula with no result': [
      workbook({
        Data: [
          ['key', 'n'],
          ['a', { xml: '><f>1+1</f>' }],
        ],
      }),
      /row 2: a formula has no saved result/,
    ],
    'an old workbook': [
      Buffer.from('d0cf11e0', 'hex'),
      /\.xls\b.* Save it as .xlsx/,
    ],
    'an OpenDocument file': [zip({ 'content.xml': '<a/>' }), /\.ods/],
    'a web page': ['<!DOCTYPE html><title>Not found</title>', /a web page/],
  };
  for (const [name, [t, message]] of Object.entries(tables)) {
    it(name, () => refused({ s: squares('a'), t }, 's t --values n', message));
  }

  it('a name that climbs out of its archive', async () => {
    const cwd = folderWith({
      'in/s': zip({ '../s.geojson': JSON.stringify(squares('a')) }),
    });
    assertRefusal(
      await run(join(cwd, 'in'), 'pack s --id key --out out'),
      /Unsafe filename/,
    );
    assert.deepEqual(readdirSync(cwd), ['in']);
  });

  it('more points than fit in memory', async () => {
    const points = Array.from({ length: 300_000 }, (_, i) => `p${i},1,2`);
    const cwd = folderWith({ p: `key,x,y\n${points.join('\n')}` });
    const result = await runAlone(
      cwd,
      'pack p --id key --lon x --lat y --out out',
      {
        NODE_OPTIONS: '--max-old-space-size=32',
      },
    );
    assertRefusal(
      result,
      /needs more memory .* NODE_OPTIONS=--max-old-space-size=4096/,
    );
    assert.equal(existsSync(join(cwd, 'out')), false);
  });

  it('a reader that never returns', async () => {
    const child = new URL('../../cli/supervisor/child.ts', import.meta.url);
    const folder = folderWith({
      'stuck.mjs': `import { receive, withTimeLimit } from '${child}';
        await withTimeLimit((await receive()).job, () => { for (;;); }, 0.05);`,
    });
    const cleared = [];
    await assert.rejects(
      supervise(new URL(`file://${folder}/stuck.mjs`), 'big.gpkg', (pid) =>
        cleared.push(pid),
      ),
      /big.gpkg took longer to read than the limit/,
    );
    assert.equal(cleared.length, 1);
  });
});

it("a format's library loads only for that format", () => {
  const loaded = new Map();
  const load = (name) => {
    const source = readFileSync(join(root, 'bundles', name), 'utf8');
    loaded.set(name, source);
    for (const [, other] of source.matchAll(/(?:from|^import) "\.\/(.+)"/gm)) {
      if (!loaded.has(other)) load(other);
    }
  };
  load('pack.mjs');
  const sources = [...loaded.values()].join();
  assert.match(sources, /readers\/formats\/csv\.ts/);
  assert.doesNotMatch(
    sources,
    /node_modules\/(proj4|shpjs|@zip\.js|iconv-lite|saxes|numfmt|hyparquet-compressors)|node-sqlite3/,
  );
});
