import { render } from '@ember/test-helpers';
import { module, test } from 'qunit';
import { VectorDataView } from 'ember-vector-data-view';
import { download } from '../helpers/download';
import { shopSource } from '../helpers/shops';
import { setupDashboard, shopMap, textsOf } from './support';

module('Widgets: @tileSet', (hooks) => {
  setupDashboard(hooks);

  test('a map and a URL are all that a dashboard needs', async (assert) => {
    const map = await shopMap();
    const { url } = shopSource({
      tileJson: {
        vector_layers: [{ id: 'features', fields: {} }],
        vector_data_view: {
          version: 1,
          id: 'code',
          data: 'data',
          geometry: ['polygon'],
        },
      },
    });
    await render(
      <template>
        <VectorDataView
          @map={{map}}
          @tileSet={{url}}
          @locale="en-US"
          as |shops|
        >
          <output>{{shops.layers.length}}</output>
          <shops.Formula @of="sum" />
          <shops.Table />
        </VectorDataView>
      </template>,
    );
    assert.deepEqual(textsOf('output, .vdv-formula'), [
      '1',
      'Total -140 Units sold',
    ]);
    assert.strictEqual((await download()).name, 'Table.csv');
  });
});
