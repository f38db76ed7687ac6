import { settled } from '@ember/test-helpers';
import { tracked } from '@glimmer/tracking';
import { VectorDataView } from 'ember-vector-data-view';
import { module, test } from 'qunit';
import { inRegion, renderDashboard, setupDashboard, textsOf } from './support';

const FORMAT = { minimumFractionDigits: 1 };

module('Widgets: several components on one view', (hooks) => {
  setupDashboard(hooks);

  test('each keeps its own locale, also in widgets that come later', async (assert) => {
    const tab = new (class {
      @tracked isOpen = false;
    })();
    const page = await renderDashboard(
      <template>
        <VectorDataView @view={{@view}} @locale="de-DE" as |german|>
          <VectorDataView @view={{german}} @locale="ar-EG" as |arabic|>
            {{#if tab.isOpen}}
              <@view.Formula @of="sum" @format={{FORMAT}} />
              <german.Formula @of="sum" @format={{FORMAT}} />
              <arabic.Formula @of="sum" @format={{FORMAT}} />
            {{/if}}
            <output>{{german.count}} {{arabic.count}}</output>
          </VectorDataView>
        </VectorDataView>
      </template>,
    );
    tab.isOpen = true;
    await settled();
    assert.deepEqual(textsOf('.vdv-figure'), ['865.0', '865,0', '٨٦٥٫٠']);
    page.view.setFilter(inRegion('north'));
    await settled();
    assert.deepEqual(textsOf('.vdv-figure'), ['115.0', '115,0', '١١٥٫٠']);
    assert.dom('output').hasText('2 2');
  });
});
