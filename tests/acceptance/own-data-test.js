import {
  click,
  fillIn,
  find,
  findAll,
  settled,
  visit,
} from '@ember/test-helpers';
import { module, test } from 'qunit';
import { figure, setupDemo, textOf, until, viewOf } from './demo-helpers';

function drop(content) {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([content], 'table.csv'));
  find('[data-test="drop"]').dispatchEvent(
    new DragEvent('drop', { dataTransfer }),
  );
  return settled();
}

module('Demo | your own data, and many features', function (hooks) {
  setupDemo(hooks);

  test('a dropped file is joined to the counties or the states, as spreadsheets save it', async function (assert) {
    await visit('/your-data');
    await drop(
      '\uFEFFState,code,sold,note\r\nAlabama,1001,"1,200",a\r\nUtah,49035,NA,b\r\nOhio,39049,7,c\r\nOhio,99999,9,d\r\nOhio,39035,1,e\r\nOhio,39061,1,f\r\nOhio,39153,1,g\r\nOhio,39113,1,h\r\nOhio,39095,1,i\r\nOhio,39151,1,j\r\n',
    );
    assert
      .dom('.page-heading')
      .includesText('9 of 10 rows match counties by “code”');
    assert.deepEqual([figure('count'), figure('max')], ['8', '1,200']);

    await drop(
      'place;year;rate\nTX;2020;1,5\nutah;2020;2,5\nTX;2019;0,5\nutah;2019;0,25\n;;\n',
    );
    assert.deepEqual(viewOf('own').dict, {
      year: ['2019', '2020'],
      kpi: ['rate'],
    });
    assert.deepEqual([figure('count'), figure('max')], ['2', '0.5']);
    assert.dom('.vdv-widget:not([data-state="ready"])').doesNotExist();

    for (const [content, cause] of [
      ['state\tn\nUtah\t14,756', /only numbers/],
      ['county,state,n\nKane,Utah,100\nIron,Utah,200', /several rows/],
      ['country,n\nFrance,100', /No column names US counties/],
      ['state,n\nUtah,many', /only numbers/],
      ['state,n\nUtah,100\nUtah,100', /several rows/],
      ['', /No column names/],
      ['rank,county,n\n1,Los Angeles,900\n2,Cook,800', /No column names/],
      [new Uint8Array([0x1f, 0x8b, 8, 0, 34, 10]), /not a CSV file/],
      ['PK\x03\x04sheet', /not a CSV file/],
      ['state,n\nUtah,1\nSource: a survey', /^Line 3 does not fit/],
    ]) {
      await drop(content);
      assert.true(cause.test(textOf('.problem')), textOf('.problem'));
      assert.strictEqual(figure('max'), '0.5');
    }
  });

  test('the table is still there after a look at another page', async function (assert) {
    await visit('/your-data');
    await drop('state,n\nUtah,900\nOhio,800');
    await visit('/workers');
    await visit('/your-data');
    assert.deepEqual([figure('count'), figure('max')], ['2', '900']);
  });

  test('counts that are also codes do not outvote the names, and what was not found is named', async function (assert) {
    await visit('/your-data');
    await drop(
      'state,stores,sales\nTexas,12,900\nOhio,6,800\nUtah,4,700\nCalif.,36,600',
    );
    assert
      .dom('.page-heading')
      .includesText(
        '3 of 4 rows match states by “state”. Not found: “Calif.”.',
      );
    assert.deepEqual((await viewOf('own').getFeature('48')).data, [12, 900]);

    await drop('state_fips,n\n48,900\n6,800');
    assert.deepEqual((await viewOf('own').getFeature('06')).data, [800]);
  });

  test("the Census Bureau's ids and missing values are read", async function (assert) {
    await visit('/your-data');
    await drop(
      'GEO_ID,income,\nGeography,Estimate,\n0500000US01001,51200,\n0500000US01003,-666666666,\n0500000US01005,(X),',
    );
    assert
      .dom('.page-heading')
      .includesText(
        '3 of 4 rows match counties by “GEO_ID”. Not found: “Geography”. Read as missing: “-666666666”.',
      );
    assert.deepEqual(
      [viewOf('own').summary.count, viewOf('own').summary.min],
      [1, 51200],
    );
  });

  test('a search lists namesakes by their state, which may be typed too', async function (assert) {
    await visit('/your-data');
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

  test('dates with the year last are read, and an assumed order is stated', async function (assert) {
    await visit('/your-data');
    for (const [dates, expected, note] of [
      [
        ['12/31/2020', '1/2/2021'],
        ['2020-12-31', '2021-01-02'],
      ],
      [
        ['31/12/2020', '1/2/2021'],
        ['2020-12-31', '2021-02-01'],
      ],
      [['12/1/2020', '2/1/2021'], ['2020-12-01', '2021-02-01'], 'month first'],
      [['1.12.2020', '1.2.2021'], ['2020-12-01', '2021-02-01'], 'day first'],
    ]) {
      await drop(
        `state,date,n\n${dates.map((date) => `TX,${date},1`).join('\n')}`,
      );
      assert.deepEqual(viewOf('own').dict.date, expected);
      assert.strictEqual(textOf('.page-heading').match(/\w+ first/)?.[0], note);
    }
  });

  test('a column of ranks is not taken for codes, nor a lone year for a value', async function (assert) {
    await visit('/your-data');
    await drop('rank,state,year,n\n1,Utah,2020,900\n2,Ohio,2020,800');
    assert.deepEqual(viewOf('own').dict, { kpi: ['rank', 'n'] });
    assert.deepEqual((await viewOf('own').getFeature('49')).data, [1, 900]);
  });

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
