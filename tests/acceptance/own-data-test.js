import { click, find, settled, visit } from '@ember/test-helpers';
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
