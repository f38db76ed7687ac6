import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import {
  assertRefusal,
  bin,
  folderWith,
  manifestIn,
  packed,
  refused,
  run,
  SALES,
  SALES_ARGS,
} from './helpers.mjs';

const AGAIN = `pack ${SALES_ARGS} --id key --out out`;

const contentsOf = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder, { recursive: true })
      .filter(
        (name) =>
          !name.startsWith('.pack-') &&
          fs.statSync(join(folder, name)).isFile(),
      )
      .map((name) => [name, fs.readFileSync(join(folder, name), 'latin1')]),
  );

describe('tiles.json', () => {
  it('is TileJSON with all that a view needs', async () => {
    const labels = { kpi: { sold: 'Units sold' } };
    const { manifest } = await packed(
      { ...SALES, 'l.json': labels },
      `${SALES_ARGS} --keep owner --layer shops --minzoom 2 --maxzoom 3 --labels l.json --attribution Us`,
    );
    assert.deepEqual(manifest, {
      tilejson: '3.0.0',
      tiles: ['{z}/{x}/{y}.pbf'],
      minzoom: 2,
      maxzoom: 3,
      bounds: [-0.0001, 9.9999, 8.0001, 12.0001],
      center: [3, 10, 3],
      attribution: 'Us',
      vector_layers: [
        {
          id: 'shops',
          fields: { key: 'String', owner: 'String', data: 'String' },
        },
      ],
      vector_data_view: {
        version: 1,
        id: 'key',
        data: 'data',
        features: 3,
        tileStamp: manifest.vector_data_view.tileStamp,
        geometry: ['polygon'],
      },
      dict: {
        year: ['2019', '2020'],
        item: ['pears', 'apples'],
        kpi: ['sold', 'price'],
      },
      dict_labels: labels,
    });
  });

  it('has absolute URLs with --base-url', async () => {
    const { manifest } = await packed(
      SALES,
      's.json --base-url https://example.com/t',
    );
    assert.deepEqual(manifest.tiles, ['https://example.com/t/{z}/{x}/{y}.pbf']);
  });

  it('is refused when it is of a newer format', async () => {
    const cwd = folderWith({
      ...SALES,
      'out/tiles.json': { vector_data_view: { version: 3 } },
    });
    for (const command of ['inspect out', 'preview out', AGAIN]) {
      assertRefusal(await run(cwd, command), /format version 3.*Update/);
    }
  });
});

describe('the output folder', () => {
  it('loses its old tiles and keeps all other files', async () => {
    const { cwd, out } = await packed(SALES, 's.json --maxzoom 3');
    folderWith({ 'notes.txt': 'mine', '2020/1/2.pbf': 'mine too' }, out);
    assert.equal((await run(cwd, `${AGAIN} --maxzoom 0`)).status, 0);
    assert.deepEqual(fs.readdirSync(out).sort(), [
      '0',
      '2020',
      'notes.txt',
      'tiles.json',
    ]);
    assert.equal(
      fs.readFileSync(join(out, '2020/1/2.pbf'), 'utf8'),
      'mine too',
    );
  });

  for (const name of ['0/notes.txt', '1/0/0.pbf', 'tiles.json']) {
    it(`is left alone when the user's ${name} is in the way`, async () => {
      const { cwd, out } = await packed(SALES, 's.json');
      const before = contentsOf(folderWith({ [name]: '{}' }, out));
      assertRefusal(
        await run(cwd, AGAIN),
        /pack did not write|not written by pack/,
      );
      assert.deepEqual(contentsOf(out), before);
    });
  }

  it('holds just what a first pack would write, whatever kind of tile set it held before', async () => {
    const cwd = folderWith(SALES);
    const kinds = [
      '',
      '--layout columns',
      '--pmtiles',
      '--layout columns --pmtiles --keep owner',
    ];
    const pack = async (kind, out) => {
      const flags = `${kinds[kind]} --maxzoom 1 --out ${out}`;
      const { status, stderr } = await run(cwd, `${AGAIN} ${flags}`);
      assert.equal(status, 0, stderr);
      const folder = join(cwd, out);
      return [
        fs.readdirSync(folder, { recursive: true }).sort(),
        contentsOf(folder),
      ];
    };
    const fresh = await Promise.all(
      kinds.map((_, kind) => pack(kind, `fresh-${kind}`)),
    );
    for (const kind of [0, 1, 1, 3, 3, 2, 0, 3, 1, 0]) {
      assert.deepEqual(await pack(kind, 'out'), fresh[kind], kinds[kind]);
    }
  });

  it("keeps the user's files beside the value files, and an archive of theirs", async () => {
    const { cwd, out } = await packed(SALES, `${SALES_ARGS} --layout columns`);
    const mine = { 'values/2019/0/ids.parquet': 'a', 'tiles.pmtiles': 'b' };
    folderWith(mine, out);
    assert.equal((await run(cwd, `${AGAIN} --maxzoom 0`)).status, 0);
    assert.deepEqual(Object.keys(contentsOf(out)).sort(), [
      '0/0/0.pbf',
      'tiles.json',
      'tiles.pmtiles',
      'values/2019/0/ids.parquet',
    ]);
  });

  for (const [before, name, after] of [
    ['', 'tiles.pmtiles', '--pmtiles'],
    ['', 'values', '--layout columns'],
    ['--pmtiles', '0/0/0.pbf', ''],
    ['--layout columns', 'values/RELEASE/0/notes.txt', ''],
  ]) {
    it(`is left alone when the user's ${name} is in the way of a change of layout`, async () => {
      const cwd = folderWith(SALES);
      const out = join(cwd, 'out');
      await run(cwd, `${AGAIN} --maxzoom 0 ${before}`);
      const release = manifestIn(out).vector_data_view.values?.release;
      folderWith({ [name.replace('RELEASE', release)]: 'mine' }, out);
      const contents = contentsOf(out);
      assertRefusal(await run(cwd, `${AGAIN} ${after}`), /pack did not write/);
      assert.deepEqual(contentsOf(out), contents);
    });
  }

  it('is refused when its release would name a folder elsewhere', async () => {
    const { cwd, out, manifest } = await packed(
      SALES,
      's.json --layout columns',
    );
    manifest.vector_data_view.values.release = '../../mine';
    folderWith({ 'out/tiles.json': manifest, 'mine/0/ids.parquet': '' }, cwd);
    assertRefusal(await run(cwd, AGAIN), /not as pack wrote it/);
    assert.ok(fs.existsSync(join(out, '../mine/0/ids.parquet')));
  });

  for (const signal of ['SIGINT', 'SIGKILL']) {
    it(`keeps its good tiles when a run gets ${signal}`, async () => {
      const { cwd, out } = await packed(SALES, 's.json');
      const before = contentsOf(out);
      const watcher = fs.watch(out);
      const child = spawn(
        process.execPath,
        [bin, ...`${AGAIN} --maxzoom 15`.split(' ')],
        { cwd },
      );
      await once(watcher, 'change');
      watcher.close();
      child.kill(signal);
      // Its output closes only once the process that does its work has ended too.
      assert.deepEqual(await once(child, 'close'), [null, signal]);
      assert.deepEqual(contentsOf(out), before);

      // What a killed run cannot clear away, the next one does.
      if (signal === 'SIGKILL') await run(cwd, `${AGAIN} --maxzoom 0`);
      assert.deepEqual(fs.readdirSync(out).sort(), ['0', 'tiles.json']);
    });
  }

  it('has a file for every tile in bounds with --empty-tiles', async () => {
    const { out } = await packed(
      { 'p.csv': 'key,x,y\na,-10,10\nb,10,-10' },
      'p.csv --lon x --lat y --maxzoom 1 --empty-tiles',
    );
    const isEmpty = (tile) =>
      fs.statSync(join(out, `1/${tile}.pbf`)).size === 0;
    assert.deepEqual(['0/0', '0/1', '1/0', '1/1'].map(isEmpty), [
      false,
      true,
      true,
      false,
    ]);
  });
});

describe('inspect', () => {
  it("prints the dictionary and counts, or a feature's values", async () => {
    const { cwd, manifest } = await packed(SALES, `${SALES_ARGS} --keep owner`);
    const inspect = async (args) =>
      JSON.parse((await run(cwd, `inspect out ${args}`)).stdout);
    const { dict, features, kpis, tiles } = await inspect('');
    assert.deepEqual([dict, features, kpis, tiles], [manifest.dict, 3, 8, 1]);
    const none = { sold: null, price: null };
    assert.deepEqual(await inspect('--id b'), {
      id: 'b',
      properties: { key: 'b', owner: 'Bo' },
      values: {
        2019: { pears: none, apples: { sold: 0, price: -1e-7 } },
        2020: { pears: none, apples: none },
      },
    });
    assert.equal((await inspect('--id c')).values, null);
    assertRefusal(
      await run(cwd, 'inspect out --id z'),
      /has the key "z". They are like "a"/,
    );
    assertRefusal(await run(cwd, 'inspect .'), /no tiles.json/);
  });

  it('says the same of a feature in every kind of tile set', async () => {
    const cwd = folderWith(SALES);
    const reports = async (flags) => {
      await run(cwd, `${AGAIN} --keep owner --minzoom 6 --maxzoom 7 ${flags}`);
      return Promise.all(
        ['a', 'b', 'c', 'z'].map((id) => run(cwd, `inspect out --id ${id}`)),
      );
    };
    const expected = (await reports('')).map(({ stdout }) => stdout);
    assert.match(expected[0], /Zoë[^]*0.30000000000000004/);
    for (const flags of [
      '--pmtiles',
      '--layout columns',
      '--layout columns --in-tiles owner --pmtiles',
    ]) {
      const found = await reports(flags);
      assert.deepEqual(
        found.map(({ stdout }) => stdout),
        expected,
        flags,
      );
      assertRefusal(found[3], /No feature .* "z"/);
    }
  });

  it('counts the value files, and lists the properties that they hold', async () => {
    const { cwd } = await packed(
      SALES,
      `${SALES_ARGS} --keep owner --layout columns`,
    );
    const { version, fields, valueFiles } = JSON.parse(
      (await run(cwd, 'inspect out')).stdout,
    );
    assert.deepEqual(
      [version, fields, valueFiles],
      [2, { key: 'String', owner: 'String' }, 3],
    );
  });

  it('names a file that is cut short, missing or from elsewhere', async () => {
    const cwd = folderWith(SALES);
    await run(cwd, `${AGAIN} --maxzoom 0 --layout columns --pmtiles`);
    const out = join(cwd, 'out');
    const block = join(out, manifestIn(out).vector_data_view.values.url, '0');
    const cells = join(block, 'cells-0.parquet');
    for (const [damage, message] of [
      [
        () => fs.truncateSync(cells, 100),
        /cells-0.parquet is missing or damaged/,
      ],
      [() => fs.rmSync(cells), /cells-0.parquet is missing or damaged/],
      [
        () => fs.copyFileSync(join(block, 'ids.parquet'), cells),
        /another release/,
      ],
      [
        () => fs.truncateSync(join(out, 'tiles.pmtiles'), 130),
        /pmtiles is missing or damaged/,
      ],
    ]) {
      damage();
      assertRefusal(await run(cwd, 'inspect out --id a'), message);
    }
  });
});

describe('what pack says', () => {
  it('ends with levels, sizes and a snippet', async () => {
    const { stdout, stderr } = await run(
      folderWith(SALES),
      `${AGAIN} --out public/maps/sales --maxzoom 0`,
    );
    assert.match(stdout, /8 KPIs a feature\n +year \(2\): "2019", "2020"/);
    assert.match(stdout, /1 tile at zooms 0 to 0/);
    assert.match(stdout, /tileSource\('\/maps\/sales\/tiles.json'\)/);
    assert.equal(stderr, '');
  });

  it('names the value files and the archive', async () => {
    const { stdout } = await run(
      folderWith(SALES),
      `${AGAIN} --keep owner --maxzoom 0 --layout columns --pmtiles`,
    );
    assert.match(stdout, /gzipped in tiles.pmtiles/);
    assert.match(stdout, /3 files in values\/[0-9a-f]{16}.*\n +also "owner"/);
    assert.match(stdout, /addProtocol\('pmtiles'/);
  });

  it('warns of a heavy tile, and says what would shrink it', async () => {
    const rows = Array.from(
      { length: 30_000 },
      (_, i) => `a,${i},${Math.PI / (i + 1)}`,
    );
    const { stderr } = await packed(
      { ...SALES, 't.csv': `key,m,n\n${rows.join('\n')}` },
      's.json t.csv --levels m --values n',
    );
    assert.match(
      stderr,
      /^warning: 1 tile passed 500 kB.*--layout columns.*round the numbers/,
    );
  });

  it('has examples and limits in its help', async () => {
    assert.match(
      (await run('.', 'pack --help')).stdout,
      /Examples:[^]*--levels[^]*Limits:/,
    );
  });

  for (const [args, message] of [
    ['gone.json', /no file gone.json/],
    ['s.json t.csv', /--values .* --columns .* --keep/],
    ['s.json t.csv --levels year', /--levels needs --values/],
    ['s.json t.csv --columns year', /named group/],
    ['s.json t.csv --columns (', /--columns .* Invalid regular expression/],
    ['s.json --lon x', /both --lon and --lat/],
    ['s.json --maxzoom 2.5', /whole number from 0 to 18/],
    ['s.json --minzoom 3', /--minzoom is above/],
    ['s.json --base-url /tiles', /full address/],
    ['s.json --labels s.json', /does not hold labels/],
    [`${SALES_ARGS} --keep owner name`, /Put commas between names/],
    ['s.json --layout rows', /choices are packed, columns/],
    [`${SALES_ARGS} --keep owner --in-tiles owner`, /needs --layout columns/],
    [
      `${SALES_ARGS} --layout columns --in-tiles owner`,
      /--in-tiles names "owner".*Add it to --keep/,
    ],
    ['s.json --pmtiles --empty-tiles', /archive needs no empty tiles/],
    [`${SALES_ARGS} --keep data`, /packed property is named "data"/],
  ]) {
    it(`is one line for the mistake ${args}`, () =>
      refused(SALES, args, message));
  }
});
