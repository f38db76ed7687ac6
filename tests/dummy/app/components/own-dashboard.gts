import { hash } from '@ember/helper';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { cached, tracked } from '@glimmer/tracking';
import {
  VectorDataView,
  type VectorDataViewService,
} from 'ember-vector-data-view';
import type { Field } from 'ember-vector-data-view/core';
import type { Map as MapInstance } from 'maplibre-gl';
import type { Drawn } from 'dummy/utils/base-map';
import type { OwnTable } from 'dummy/utils/own-table';
import type { Boundaries } from 'dummy/utils/places';
import MapPanel from './map-panel';

/** A dashboard of a person's own table. */
export default class OwnDashboard extends Component<{
  Args: { own: OwnTable; boundaries: Boundaries };
}> {
  @service declare vectorDataView: VectorDataViewService;

  @tracked map: MapInstance | null = null;

  @cached get drawn(): Drawn {
    return {
      name: 'places',
      // The least counties would otherwise be dropped when the whole country is in view.
      source: {
        type: 'geojson',
        data: this.args.boundaries[this.args.own.geography],
        promoteId: this.args.own.property,
        tolerance: 0,
      },
      drawLayer: () => ({
        id: 'places',
        type: 'fill',
        source: 'places',
        paint: { 'fill-color': 'transparent' },
      }),
    };
  }

  get level(): string | undefined {
    return this.args.own.table.levels[0];
  }

  get stateProperty(): string | undefined {
    return this.args.own.geography === 'counties' ? 'state' : undefined;
  }

  /** A change takes the view's own colours, which tell a rise from a fall. */
  get colors(): string | undefined {
    return this.vectorDataView.find('own')?.kpi?.delta ? undefined : 'ylgnbu';
  }

  readonly kpi: Field = { property: 'data', filter: 0 };

  setMap = (map: MapInstance | null): void => {
    this.map = map;
  };

  <template>
    <VectorDataView
      @name="own"
      @map={{this.map}}
      @layer="places"
      @uniqueId={{@own.property}}
      @table={{@own.table}}
      @dictLabels={{@own.labels}}
      @kpi={{this.kpi}}
      @style={{hash
        classify="quantile"
        colors=this.colors
        nice=true
        across=this.level
      }}
      as |own|
    >
      <div class="figures">
        <own.Formula
          @title="Values in view"
          @property="kpi_value"
          data-test="count"
        />
        <own.Formula @of="min" />
        <own.Formula @of="median" />
        <own.Formula @of="max" data-test="max" />
      </div>
      <MapPanel
        @drawn={{this.drawn}}
        @bounds={{@own.bounds}}
        @map={{this.map}}
        @onMap={{this.setMap}}
      />
      <own.Tooltip />
      <div class="panel controls">
        <own.KpiPicker @changeSince={{true}} />
        <own.Legend />
        <own.Histogram />
        <own.AreaSelect />
      </div>
      <div class="panel series">
        {{#if this.level}}
          <own.Series @xAxis={{this.level}} @range={{true}} />
        {{else}}
          <own.Ranking
            @title="The lowest"
            @order="asc"
            @labelProperty="name"
            @limit={{3}}
          />
        {{/if}}
      </div>
      <div class="panel lists">
        <own.Search @property="name" @detailProperty={{this.stateProperty}} />
        {{#if this.stateProperty}}
          <own.Categories @property="state" @of="max" @limit={{5}} />
        {{/if}}
        <own.Table @detailProperty={{this.stateProperty}} @pageSize={{8}} />
      </div>
    </VectorDataView>
  </template>
}
