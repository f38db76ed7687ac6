import { module, test } from 'qunit';
import { setupTest } from 'ember-qunit';
import type { WorkerService } from 'ember-vector-data-view';
import type { <%= classifiedModuleName %>Worker } from '../../../<%= folder %>/<%= dasherizedModuleName %>';

module('Unit | Worker | <%= dasherizedModuleName %>', function (hooks) {
  setupTest(hooks);

  test('it adds', async function (assert) {
    const service: WorkerService = this.owner.lookup('service:worker');
    const worker = await service.spawn<<%= classifiedModuleName %>Worker>('<%= dasherizedModuleName %>');

    assert.strictEqual(await worker.api.add(1, 2), 3);
  });
});
