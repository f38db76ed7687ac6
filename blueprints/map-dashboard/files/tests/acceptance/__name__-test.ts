import { visit, waitFor } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { setupApplicationTest } from '<%= dasherizedPackageName %>/tests/helpers';

module('Acceptance | <%= dasherizedModuleName %>', function (hooks) {
  setupApplicationTest(hooks);

  test('it counts the features on the map', async function (assert) {
    const count = '[data-test-count] .vdv-figure';
    await visit('/<%= dasherizedModuleName %>');
    await waitFor(count, { timeout: 30_000 });

    assert.dom(count).hasText(/^[1-9]/);
  });
});
