import Component from '@glimmer/component';
import { cached, tracked } from '@glimmer/tracking';
import { VectorDataView } from 'ember-vector-data-view';
import type { Map as MapInstance } from 'maplibre-gl';
import UpdateTime from 'dummy/components/dashboard/update-time';
import FrameMeter from 'dummy/components/frame-meter';
import MapPanel from 'dummy/components/map-panel';
import PageHeading from 'dummy/components/page-heading';
import type ManyController from 'dummy/controllers/many';
import { waves } from 'dummy/datasets/waves';
import { format } from 'dummy/utils/format';

const MOST = 1_000_000;
const LEVELS = ['hour'];
const KPI = { property: 'data', filter: 0 };
const STYLE = { breaks: [0, 15, 30, 45, 55, 70, 85, 100], colors: 'viridis' };

export default class Many extends Component<{
  Args: { controller: ManyController };
}> {
  @tracked map: MapInstance | null = null;

  @cached get waves(): ReturnType<typeof waves> {
    return waves(
      Math.min(MOST, Math.max(100, this.args.controller.count || 0)),
    );
  }

  setMap = (map: MapInstance | null): void => {
    this.map = map;
  };

  <template>
    <VectorDataView
      @name="many"
      @map={{this.map}}
      @layer="sensors"
      @table={{this.waves.table}}
      @kpi={{KPI}}
      @style={{STYLE}}
      as |sensors|
    >
      <div class="dashboard many">
        <div class="toolbar">
          <PageHeading @title="Many features">
            {{format this.waves.count}}
            made-up sensors. Press play: each step summarises and repaints them
            all.
          </PageHeading>
        </div>
        <MapPanel
          @drawn={{this.waves.drawn}}
          @map={{this.map}}
          @onMap={{this.setMap}}
          as |map|
        >
          <UpdateTime @map={{map}} @view={{sensors}} />
        </MapPanel>
        <div class="panel controls">
          <sensors.KpiPicker
            @levels={{LEVELS}}
            @interval={{50}}
            @loop={{true}}
          />
          <FrameMeter />
          <sensors.Legend />
          <sensors.Histogram />
        </div>
      </div>
    </VectorDataView>
  </template>
}
