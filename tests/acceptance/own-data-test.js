import {
  click,
  fillIn,
  find,
  findAll,
  select,
  settled,
  visit,
} from '@ember/test-helpers';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { module, test } from 'qunit';
import {
  accessibilityFaults,
  figure,
  press,
  setupDemo,
  textOf,
  until,
  viewOf,
} from './demo-helpers';

function holding(content, name = 'table.csv') {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([content], name));
  return dataTransfer;
}

function startDrop(...file) {
  find('[data-test="drop"]').dispatchEvent(
    new DragEvent('drop', { dataTransfer: holding(...file) }),
  );
}

function drop(...file) {
  startDrop(...file);
  return settled();
}

const field = (option) =>
  `[data-option="${option}"] :is(select, [type="text"])`;
const box = (option, column) => `[data-option="${option}"] [value="${column}"]`;
const valuesOf = async (id) => (await viewOf('own').getFeature(id)).data;
const unmatched = () =>
  findAll('.unmatched li').map((row) =>
    row.textContent.trim().replace(/\s+/g, ' '),
  );

/** Each sheet is a list of rows, whose cells are text or numbers. */
function workbook(sheets) {
  const each = (list, write) => list.map(write).join('');
  const cell = (value) =>
    typeof value === 'number'
      ? `<c><v>${value}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const names = Object.keys(sheets);
  const parts = [
    [
      'xl/workbook.xml',
      `<workbook><sheets>${each(names, (name) => `<sheet name="${name}" r:id="${name}"/>`)}</sheets></workbook>`,
    ],
    [
      'xl/_rels/workbook.xml.rels',
      `<Relationships>${each(names, (name) => `<Relationship Id="${name}" Type="x/worksheet" Target="${name}.xml"/>`)}</Relationships>`,
    ],
    ...names.map((name) => [
      `xl/${name}.xml`,
      `<worksheet><sheetData>${each(sheets[name], (row) => `<row>${each(row, cell)}</row>`)}</sheetData></worksheet>`,
    ]),
  ];
  return zipSync(
    Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])),
  );
}

module('Demo | your own data', function (hooks) {
  setupDemo(hooks);
  hooks.beforeEach(() => visit('/your-data'));

  test('a dropped file is joined to the counties or the states, as spreadsheets save it', async function (assert) {
    await drop(
      '\uFEFFState,code,sold,note\r\nAlabama,1001,"1,200.5",a\r\nUtah,49035,NA,b\r\nOhio,39049,7,c\r\nOhio,99999,9,d\r\nOhio,39035,1,e\r\n',
    );
    assert.dom('.page-heading').includesText('4 of 3,231 counties');
    assert.dom(field('tableId')).hasValue('code');
    assert.dom('.notes').includesText('"note"', 'what is left out is named');
    assert.deepEqual([figure('count'), figure('max')], ['3', '1,200.5']);
    assert.deepEqual(unmatched(), ['Line 5 99999']);

    await drop(
      'place;year;rate\nTX;2020;1,5\nut;2020;2,5\nTX;2019;0,5\nut;2019;0,25\n;;\n',
    );
    assert.dom(field('id')).hasValue('postal code');
    assert.deepEqual(viewOf('own').dict, {
      year: ['2019', '2020'],
      kpi: ['rate'],
    });
    assert.deepEqual([figure('count'), figure('max')], ['2', '0.5']);
    assert.dom('.vdv-widget:not([data-state="ready"])').doesNotExist();
  });

  test('a file that is refused is named, and the last table stays', async function (assert) {
    await drop('state,n\nUtah,900\nOhio,800', 'good.csv');
    for (const content of [
      '',
      'country,n\nFrance,100',
      'state,n\nUtah,many',
      new Uint8Array([0x1f, 0x8b, 8, 0, 34, 10]),
    ]) {
      await drop(content, 'bad.csv');
      assert.dom('.problem').includesText('bad.csv was not read.');
      assert.dom('.problem').doesNotIncludeText('--');
      assert.dom('.page-heading').includesText('good.csv');
      assert.strictEqual(figure('max'), '900');
    }
  });

  test('a number that could be two is asked about, and settled in place', async function (assert) {
    await drop('state;n\nUtah;108,800\nOhio;95,100');
    assert.dom('.problem').includesText('108,800');
    assert.deepEqual(await accessibilityFaults(), []);
    await select(`.remark ${field('decimal')}`, 'point');
    assert.dom('.problem').doesNotExist();
    assert.deepEqual(await valuesOf('Utah'), [108800]);
    assert.dom(field('decimal')).isFocused();
    await select(field('decimal'), 'comma');
    assert.deepEqual(await valuesOf('Utah'), [108.8]);
    await click('[data-test="reset"]');
    assert.dom('.problem').includesText('108,800');
  });

  test('dates, dashes and a code page are settled in place too', async function (assert) {
    await drop('state,date,n\nTX,12/1/2020,1\nTX,2/3/2020,2\nUT,2/3/2020,3');
    await select(field('dates'), 'mdy');
    assert.deepEqual(await valuesOf('TX'), [2, 1]);

    await drop('state,n\nUtah,-\nOhio,5\nTexas,7');
    assert.strictEqual(figure('count'), '2');
    await fillIn(field('zero'), '-');
    assert.deepEqual(await valuesOf('Utah'), [0]);

    await drop(
      new Blob(['state,caf', new Uint8Array([0xe9]), '\nUtah,1\nOhio,2']),
    );
    assert.deepEqual(viewOf('own').dict.kpi, ['café']);
    await select(field('encoding'), 'windows-1251');
    assert.deepEqual(viewOf('own').dict.kpi, ['cafй']);
  });

  test('a title, a repeated header, an error and a percent sign lose nothing', async function (assert) {
    await drop(
      'Sales by state\n\nState,Sold,Sold,Growth\nUtah,10,20,1.1%\nOhio,#N/A,40,2.5%\nTexas,50,60,3%',
    );
    assert.dom(field('header')).hasValue('3');
    assert.deepEqual(await valuesOf('Utah'), [10, 20, 1.1]);
    assert.deepEqual(await valuesOf('Ohio'), [null, 40, 2.5]);
  });

  test('codes beside names are no value, and either can be the key', async function (assert) {
    await drop('FIPS,State,n\n49,Utah,900\n39,Ohio,800\n6,Calif.,700');
    assert.deepEqual(viewOf('own').dict, { kpi: ['n'] });
    assert.deepEqual(await valuesOf('06'), [700]);

    await select(field('tableId'), 'State');
    assert.dom(field('id')).hasValue('state name');
    assert.deepEqual(viewOf('own').dict, { kpi: ['n'] });
    assert.deepEqual(unmatched(), ['Line 4 Calif.']);
  });

  test('the key on the map can be changed', async function (assert) {
    await drop('fips,state,n\n49035,Utah,1\n49053,Utah,2\n39049,Ohio,4');
    assert.dom(field('id')).hasValue('county FIPS');
    await select(field('id'), 'state name');
    assert.dom(field('tableId')).hasValue('state');
    assert.dom('.page-heading').includesText('2 of 56 states');
  });

  test('counts that are also codes do not outvote the names', async function (assert) {
    await drop(
      'state,stores,sales\nTexas,12,900\nOhio,6,800\nUtah,4,700\nCalif.,36,600',
    );
    assert.deepEqual(await valuesOf('Texas'), [12, 900]);
  });

  test('the header and the values can be changed', async function (assert) {
    await drop('state,a,b\nplace,sold,price\nUtah,1,2\nOhio,3,4');
    await fillIn(field('header'), '2');
    assert.deepEqual(viewOf('own').dict.kpi, ['sold', 'price']);
    await click('[data-option="values"] summary');
    await click(box('values', 'sold'));
    assert.deepEqual(await valuesOf('Ohio'), [4]);
    assert.deepEqual(await accessibilityFaults(), []);
  });

  test('years across the top become a level, until values are chosen', async function (assert) {
    await drop('state,2019,2020,2021\nUtah,1,2,3\nOhio,4,5,6');
    assert.deepEqual(viewOf('own').dict.year, ['2019', '2020', '2021']);
    assert.dom('[data-option="values"] summary').includesText('pattern');
    await click(box('values', '2020'));
    assert.deepEqual(await valuesOf('Ohio'), [5]);
  });

  test('it reads a workbook by its sheets, Parquet and JSON', async function (assert) {
    const sheet = (n) => [
      ['state', 'n'],
      ['Utah', n],
      ['Ohio', 0.5],
    ];
    await drop(workbook({ Old: sheet(11), New: sheet(22) }), 'book.xlsx');
    assert.dom(field('sheet')).hasValue('Old');
    assert.strictEqual(figure('max'), '11');
    await select(field('sheet'), 'New');
    assert.strictEqual(figure('max'), '22');

    const columnData = [
      { name: 'state', data: ['Utah', 'Ohio'] },
      { name: 'n', data: [33, 0.5] },
    ];
    await drop(parquetWriteBuffer({ columnData }), 'table.parquet');
    assert.strictEqual(figure('max'), '33');
    assert.dom(field('sheet')).doesNotExist();

    await drop('[{"state":"Utah","n":44},{"state":"Ohio","n":1}]', 'a.json');
    assert.strictEqual(figure('max'), '44');
  });

  test('the same file, chosen again, is read again', async function (assert) {
    const input = find('[type="file"]');
    for (const n of ['900', '950']) {
      // A browser reports a choice only if it differs from what the field holds.
      assert.strictEqual(input.files.length, 0);
      input.files = holding(`state,n\nUtah,${n}\nOhio,1`).files;
      input.dispatchEvent(new Event('change'));
      await settled();
      assert.strictEqual(figure('max'), n);
    }
  });

  test('the map fits Alaska alone, with its islands past 180°', async function (assert) {
    await drop('fips,n\n02016,1\n02020,2\n02185,3\n02130,4');
    const bounds = viewOf('own').map.getBounds();
    assert.strictEqual(figure('count'), '4');
    assert.true(bounds.getWest() < 172.5 - 360, 'Attu is in view');
    assert.true(bounds.getEast() > -130, 'and so is Ketchikan');
    assert.true(bounds.getSouth() > 40, 'but not the other states');
  });

  test('each of 100,000 unmatched rows can be reached, as text', async function (assert) {
    await drop('state,n\nUtah,1\nOhio,2\nTexas,3\n<b>Atlantis</b>,4');
    assert.deepEqual(unmatched(), ['Line 5 <b>Atlantis</b>']);

    const lost = Array.from({ length: 100_000 }, (_, i) => `x${i},1`);
    await drop(['state,n', 'Utah,1', ...lost].join('\n'));
    await select(field('tableId'), 'state');
    await select(field('id'), 'state name');
    await click('.unmatched summary');
    assert.dom('.unmatched summary').includesText('100,000 rows');
    await click('[data-test="next"]');
    assert.strictEqual(unmatched()[0], 'Line 27 x24');
    await fillIn('.unmatched input', '99999');
    assert.strictEqual(unmatched().at(-1), 'Line 100,002 x99999');
    assert.deepEqual(await accessibilityFaults(), []);
  });

  test('a large file shows its progress, and a cancel keeps the last table', async function (assert) {
    await drop('state,n\nUtah,900\nOhio,800');
    const rows = new Blob(['Utah,1\nOhio,2\n'.repeat(100_000)]);
    startDrop(new Blob(['state,n\n', ...Array(30).fill(rows)]), 'large.csv');
    await until(() => find('progress')?.value > 0);
    assert.dom('.progress').includesText('Reading large.csv');
    press('[data-test="cancel"]');
    await settled();
    assert.dom('progress').doesNotExist();
    assert.dom('.problem').doesNotExist();
    assert.strictEqual(figure('max'), '900');

    await drop('state,n\nUtah,7\nOhio,8');
    assert.strictEqual(figure('max'), '8');
  });

  test("the Census Bureau's ids, labels and missing values are read", async function (assert) {
    await drop(
      'GEO_ID,income,\nGeography,Estimate,\n0500000US01001,51200,\n0500000US01003,-666666666,\n0500000US01005,(X),',
    );
    const { count, min } = viewOf('own').summary;
    assert.deepEqual([count, min], [1, 51200]);
    assert.dom('.vdv-legend').includesText('Estimate');
  });

  test('the table is still there after a look at another page', async function (assert) {
    await drop('state,n\nUtah,900\nOhio,800');
    await visit('/workers');
    await visit('/your-data');
    assert.deepEqual([figure('count'), figure('max')], ['2', '900']);
  });

  test('a search lists namesakes by their state, which may be typed too', async function (assert) {
    await drop('fips,n\n49053,1\n41067,2\n01129,3');
    const firstTwo = async (text) => {
      await fillIn('.vdv-search input', text);
      return findAll('[role="option"] .vdv-number')
        .slice(0, 2)
        .map((state) => state.textContent);
    };
    assert.deepEqual(await firstTwo('washington'), ['Alabama', 'Arkansas']);
    assert.deepEqual(await firstTwo('Washington, or'), ['Oregon']);
  });
});

module('Demo | many features', function (hooks) {
  setupDemo(hooks);

  test('the sensors play beside the frame meter', async function (assert) {
    await visit('/many?count=1000');
    const view = viewOf('many');
    assert.deepEqual([view.count, view.summary.missing], [1000, 0]);
    find('.vdv-play').click();
    await until(
      () =>
        Number(view.coordinates.hour) > 2 &&
        /\d/.test(textOf('.frame-meter b')),
    );
    await click('.vdv-play');
    assert.strictEqual(view.paintMode, 'buffers');
  });
});
