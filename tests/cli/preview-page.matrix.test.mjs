import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { ENGINES } from './browser.mjs';
import { SALES, SALES_ARGS } from './helpers.mjs';
import { openPreview, shows } from './preview-page.mjs';

describe('the preview page', () => {
  for (const [engine, flags = ''] of [
    ...[...ENGINES, 'maplibre-gl-v5', 'maplibre-gl-v3'].map((name) => [name]),
    ...ENGINES.map((name) => [name, ' --layout columns --pmtiles']),
  ]) {
    it(`follows the picker and the pointer, and shows markup as text, on ${engine}${flags}`, async (test) => {
      const files = {
        's.json': SALES['s.json'],
        't.csv': SALES['t.csv'].replace('Bo', '<i>Bo</i>'),
        'l.json': { item: { apples: '<i>Apples</i>' } },
      };
      const page = await openPreview(
        test,
        engine,
        files,
        `${SALES_ARGS} --keep owner --labels l.json --maxzoom 4${flags}`,
      );
      await shows(page, '.count', '3 of 3 in view');
      await shows(page, '.summary div', 'Sum2');
      await page.getByLabel('item').selectOption({ label: '<i>Apples</i>' });
      await shows(page, '.summary div', 'Sum0');
      await shows(page, '.legend li', 'No data2');
      await page.hover('.map');
      await shows(page, '.tooltip', '<i>Bo</i>');
      assert.equal(await page.textContent('.tooltip strong'), '0');
    });
  }
});
