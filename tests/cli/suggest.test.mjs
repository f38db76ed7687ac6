import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import {
  assertRefusal,
  collection,
  feature,
  folderWith,
  paste,
  run,
} from './helpers.mjs';
import { workbook } from './writers.mjs';

const s = collection(
  ...[
    [1, '01001', 'AA', 'Aland'],
    [2, '01003', 'BB', 'Beland'],
    [3, '11001', 'CC', 'Celand'],
  ].map(([fid, fips, iso, name]) =>
    feature({ fid, fips, iso, name }, 'Point', [fid, 5]),
  ),
);

describe(
  'with only the files, pack suggests a command that works',
  { concurrency: 2 },
  () => {
    const cases = {
      'for a wide table with a split key': [
        {
          s,
          t: 'Title, and more\nSTATE,COUNTY,IN2019,IN2020,OUT_2019,OUT_2020\n1,1,1,2,3,4\n1,3,3,1,2,4\n11,1,2,3,1,4\n1,101,9,9,9,9',
        },
        /"fips" and "STATE\+COUNTY" match for 3 of 3 shapes, and 3 of 4 rows/,
        '01001',
        { IN: { 2019: 1, 2020: 2 }, OUT: { 2019: 3, 2020: 4 } },
      ],
      "for Eurostat's": [
        {
          s,
          t: 'freq,unit,geo\\time\t2020 \t2021 \nA,EUR,AA\t1.5 p\t: \nA,PCT,AA\t2\t3\nA,EUR,BB\t4\t5',
        },
        /Levels +"unit"\n/,
        'AA',
        { EUR: { 2020: 1.5, 2021: null }, PCT: { 2020: 2, 2021: 3 } },
      ],
      'for a long table, with a long preface and a row that stands twice': [
        {
          s,
          'my sales.csv':
            'Remark\n'.repeat(150) +
            'code;year;sold, net\n01001;2019;1,5\n01001;2019;1,5\n01001;2020;2\n01003;2019;3',
        },
        /Values +"sold, net"/,
        '01001',
        { 2019: { 'sold, net': 1.5 }, 2020: { 'sold, net': 2 } },
      ],
      'for points with a key in two columns': [
        {
          p: 'Province,Country,Lat,Long,1/22/20,1/23/20\n,Aland,5,6,1,2\nNorth,Beland,7,8,3,4\nSouth,Beland,9,8,5,6',
        },
        /the longitude is "Long"/,
        'Beland, North',
        { '1/22/20': 3, '1/23/20': 4 },
      ],
      'for a sheet with its places across': [
        {
          s,
          t: workbook({
            List: [
              ['Kind', 'Place'],
              ['Land', 'Aland'],
              ['Land', 'Beland'],
            ],
            Data: [
              ['Date', 'Aland', 'Beland'],
              [2020, 1.5, 2.5],
              [2021, 3.5, 4.5],
            ],
          }),
        },
        /--sheet Data[^]*--transpose/,
        'Aland',
        { 2020: 1.5, 2021: 3.5 },
      ],
      'for events': [
        {
          s,
          t: 'iso,time,cost\nAA,2020-01-01 10:00,10\nAA,2020-01-01 11:00,25\nBB,2020-01-02 09:00,5',
        },
        /Events +rows share a key/,
        'AA',
        {
          '2020-01-01': { cost: 35, rows: 2 },
          '2020-01-02': { cost: null, rows: 0 },
        },
      ],
    };
    for (const [name, [files, finding, id, expected]] of Object.entries(
      cases,
    )) {
      it(name, async () => {
        const cwd = folderWith(files);
        const { status, stdout } = await run(cwd, [
          'pack',
          ...Object.keys(files),
        ]);
        assert.equal(status, 0);
        assert.match(stdout, finding);
        assert.equal(existsSync(join(cwd, 'public')), false);

        const command = stdout.slice(stdout.indexOf('npx')).trim();
        assert.equal((await paste(cwd, `${command} --maxzoom 0`)).stderr, '');
        const inspected = await run(cwd, [
          'inspect',
          'public/tiles',
          '--id',
          id,
        ]);
        assert.deepEqual(JSON.parse(inspected.stdout).values, expected);
      });
    }

    it('and keeps the words that group the places', async () => {
      const t =
        'iso,REGION,type,STNAME,year,n\nAA,1,x,North,2019,1\nAA,1,y,North,2020,2\nBB,1,x,North,2019,3\nCC,2,x,South,2019,4';
      const { stdout } = await run(folderWith({ s, t }), 'pack s t');
      assert.match(stdout, /--keep name,STNAME$/m);
    });

    it('and fails, for a script that names a folder', async () => {
      const cwd = folderWith({ s, t: 'iso,n\nAA,1' });
      const { status, stdout } = await run(cwd, 'pack s t --out mine');
      assert.equal(status, 1);
      assert.match(stdout, /Nothing was packed[^]*--out mine/);
    });

    it('or says that nothing matches', async () => {
      const cwd = folderWith({ s, t: 'town,n\nElsewhere,1.5' });
      assertRefusal(await run(cwd, 'pack s t'), /No column of t matches/);
    });
  },
);
