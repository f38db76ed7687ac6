import { click, find, findAll, settled, visit } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { accessibilityFaults, setupDemo } from './demo-helpers';

const PAGES = {
  Flights: () => visit('/?selected=ORD'),
  Habitat: () => visit('/habitat?engine=mapbox'),
  async 'Your data'() {
    await visit('/your-data');
    await click('[data-test="sample"]');
  },
  Many: () => visit('/many?count=500'),
  Workers: () => visit('/workers'),
  async Pool() {
    await visit('/pool');
    await click('[value="1000"]');
    await click('[data-test="run"]');
  },
};

const MEANT_TO_HIDE = '.map-canvas, svg, pre, .unseen, .vdv-unseen, option';

/** What reaches past the page's edge, or hides a part of itself with no ellipsis to say so. */
function cutOff() {
  const page = find('.app').getBoundingClientRect();
  return findAll('.app *')
    .filter((element) => !element.closest(MEANT_TO_HIDE))
    .filter((element) => {
      const { right, width } = element.getBoundingClientRect();
      const { overflowX, textOverflow } = getComputedStyle(element);
      const hides = overflowX !== 'visible' && textOverflow !== 'ellipsis';
      return (
        width > 1 &&
        (right > page.right + 1 ||
          (hides && element.scrollWidth > element.clientWidth + 1))
      );
    })
    .map(
      (element) =>
        `${element.tagName} ${element.className} ${element.scrollWidth}`,
    );
}

module('Demo | accessibility', function (hooks) {
  setupDemo(hooks);

  for (const [name, open] of Object.entries(PAGES)) {
    test(`axe finds nothing on the ${name} page, light or dark, and it fits 320 pixels`, async function (assert) {
      await open();
      assert.deepEqual(await accessibilityFaults(), []);
      await click('.theme-toggle');
      assert.deepEqual(await accessibilityFaults(), []);

      find('.app').style.width = '320px';
      await settled();
      assert.deepEqual(cutOff(), []);
    });
  }
});
