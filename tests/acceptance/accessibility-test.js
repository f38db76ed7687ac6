import { click, visit } from '@ember/test-helpers';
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

module('Demo | accessibility', function (hooks) {
  setupDemo(hooks);

  for (const [name, open] of Object.entries(PAGES)) {
    test(`axe finds nothing on the ${name} page, light or dark`, async function (assert) {
      await open();
      assert.deepEqual(await accessibilityFaults(), []);
      await click('.theme-toggle');
      assert.deepEqual(await accessibilityFaults(), []);
    });
  }
});
