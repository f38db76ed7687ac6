import { module, test } from 'qunit';
import { tileSource } from 'ember-vector-data-view/core';
import { codesOf, colorsAt, forEachMap, takeMapErrors } from '../helpers/maps';
import {
  APPLES_2020,
  BLUE,
  DICT,
  GREY,
  PLACES,
  RED,
  SHOP_VIEW,
  shopSource,
  TWO_CLASSES,
} from '../helpers/shops';
import { ABSENT_URL } from '../helpers/tiles';

forEachMap('Data view: mistakes', ({ show, mapOf, viewOf }) => {
  test('a wrong argument throws at once, lists what is valid, and changes nothing', async (assert) => {
    const { map, view } = await show({ source: shopSource() }, SHOP_VIEW);
    const paint = map.getStyle().layers[1].paint;
    const mistakes = [
      [
        () => viewOf(map, { layer: 'layr' }),
        /no layer of features "layr". Use one of: layer\./,
      ],
      [() => viewOf({}, {}), /must be a Mapbox GL or MapLibre GL map/],
      [
        () =>
          viewOf(map, {
            dict: DICT,
            kpi: { property: 'data', filter: { year: 2020 } },
          }),
        /"item" needs a member/,
      ],
      [
        () => view.setKPI({ property: 'staf' }),
        /no property "staf". Use one of: .*staff/,
      ],
      [
        () => view.setKPI({ property: 'data', filter: { yeer: 2020 } }),
        /no level "yeer". Use one of: year, item, kpi/,
      ],
      [
        () => view.setKPI({ property: 'data', filter: { year: 1999 } }),
        /member 1999. Use one of: 2019, 2020/,
      ],
      [
        () => view.setKPI({ property: 'data', filter: 8 }),
        /from 0 to 7, not 8/,
      ],
      [
        () => view.setFilter([{ property: 'regoin', op: '==', value: 'x' }]),
        /no property "regoin"/,
      ],
      [
        () => view.setFilter([{ property: 'staff', op: '=', value: 1 }]),
        /no operator "=". Use one of: ==/,
      ],
      [
        () => view.setFilter([{ property: 'staff', op: 'between', value: 1 }]),
        /must be \[from, to\]/,
      ],
      [() => view.setStyle({ breaks: [5, 1], colors: [RED] }), /ascending/],
      [
        () => view.setStyle({ breaks: [1, 5], colors: [RED, BLUE] }),
        /one for each of the 1 classes/,
      ],
      [
        () => view.setStyle({ classify: 'equal', colours: 'reds' }),
        /no style option "colours". Use one of: .*colors/,
      ],
      [() => view.setStyle({ breaks: [1, 5], colors: ['redd'] }), /not "redd"/],
      [
        () => view.setStyle({ classify: 'equal', colors: 'rainbow' }),
        /no palette "rainbow". Use one of: viridis/,
      ],
      [
        () =>
          view.setStyle({
            property: 'fill-color',
            expr: ['lerp', ['var', '_kpi']],
          }),
        /cannot take this "fill-color".*lerp/,
      ],
      [
        () => view.setStyle({ property: 'circle-radius', fn: () => 1 }),
        /cannot take this "circle-radius"/,
      ],
      [
        () => view.setStyle({ property: 'fill-translate', fn: () => [1, 1] }),
        /cannot take this "fill-translate"/,
      ],
    ];
    for (const [mistake, message] of mistakes) assert.throws(mistake, message);

    await assert.rejects(
      view.getAggs({ property: 'nme' }),
      /no property "nme"/,
    );
    await assert.rejects(
      view.getSeries({ xAxis: 'month' }),
      /no level "month"/,
    );
    assert.deepEqual(
      [view.status, view.kpi, view.style, view.filters],
      ['ready', APPLES_2020, TWO_CLASSES, {}],
    );
    assert.deepEqual(map.getStyle().layers[1].paint, paint);
    assert.deepEqual(await colorsAt(map, PLACES), [BLUE, BLUE, RED, RED, GREY]);
  });

  test('a mistake that shows only once the data has come is an error that can be mended', async (assert) => {
    const map = await mapOf({ source: shopSource(), waits: false });
    const view = viewOf(map, { ...SHOP_VIEW, kpi: { property: 'staf' } });
    await assert.rejects(
      view.settled(),
      /no property "staf". Use one of: .*staff/,
    );
    assert.strictEqual(view.status, 'error');
    await view.setKPI({ property: 'staff' }).settled();
    assert.deepEqual(
      [view.status, view.error, view.summary.sum],
      ['ready', null, 16],
    );

    await assert.rejects(
      viewOf(map, { uniqueId: 'cod' }).settled(),
      /no uniqueId property "cod". Use one of: .*code/,
    );
    await assert.rejects(
      viewOf(map, {
        dataProperty: 'dta',
        kpi: { ...APPLES_2020, property: 'dta' },
      }).settled(),
      /no packed property "dta". Use one of: .*data/,
    );
  });

  test('a wrong layer of a style that was still loading rejects', async (assert) => {
    const map = await mapOf({ source: shopSource(), waits: false });
    await assert.rejects(
      viewOf(map, { layer: 'layr' }).settled(),
      /no layer of features "layr"/,
    );
  });

  test('a broken dictionary is reported, and plain properties still work', async (assert) => {
    const { view } = await show(
      { source: shopSource({ tileJson: { dict: '{"year": [' } }) },
      { kpi: { property: 'staff' } },
    );
    assert.deepEqual(
      [view.summary.sum, codesOf(view)],
      [16, ['dictionary-unreadable']],
    );
    assert.throws(() => view.setKPI(APPLES_2020), /Levels need a dictionary/);
  });

  test('a source that fails to load is an error', async (assert) => {
    const map = await mapOf({
      source: { type: 'vector', url: ABSENT_URL },
      waits: false,
    });
    const view = viewOf(map, {});
    await assert.rejects(view.settled(), /The source "source" failed to load/);
    takeMapErrors();
  });

  test('a worker that cannot be loaded is an error that names it', async (assert) => {
    const view = viewOf(await mapOf({ source: shopSource() }), {
      workerUrl: '/absent-worker.js',
    });
    await assert.rejects(
      view.settled(),
      (error) =>
        error.name === 'WorkerLoadError' &&
        error.message.includes('/absent-worker.js'),
    );
  });
});

module('tileSource', () => {
  test('a page in place of a TileJSON points at the path', async (assert) => {
    const page = URL.createObjectURL(new Blob(['<!DOCTYPE html>']));
    await assert.rejects(tileSource(page), /web page.*check the path/);
  });
});
