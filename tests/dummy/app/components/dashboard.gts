import { associateDestroyableChild } from '@ember/destroyable';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { cached, tracked } from '@glimmer/tracking';
import { VectorDataView, type YieldedView } from 'ember-vector-data-view';
import type { Style } from 'ember-vector-data-view/core';
import type { Map as MapInstance, StyleSpecification } from 'maplibre-gl';
import type { LoadedDataset } from 'dummy/datasets/types';
import type ThemeService from 'dummy/services/theme';
import { mapStyle } from 'dummy/utils/base-map';
import { DashboardState, ENGINES } from 'dummy/utils/dashboard-state';
import type { Params } from 'dummy/utils/url-params';
import CameraControls from './dashboard/camera-controls';
import ClassificationPicker from './dashboard/classification-picker';
import CsvButton from './dashboard/csv-button';
import HoverCard from './dashboard/hover-card';
import MapCanvas from './dashboard/map-canvas';
import Selection, { type Selected } from './dashboard/selection';
import UpdateTime from './dashboard/update-time';
import PageHeading from './page-heading';
import Switch from './switch';

/** What a dashboard's route gives its template. */
export interface PageArguments {
  model: LoadedDataset;
  controller: Params;
}

interface Signature {
  Args: {
    dataset: LoadedDataset;
    params: Params;
    format?: Intl.NumberFormatOptions;
  };
  Blocks: {
    picker: [YieldedView];
    figures: [YieldedView];
    series: [YieldedView, DashboardState, Selected | null];
    lists: [YieldedView, DashboardState];
  };
}

/** A map, a data view on it, and the places where a page puts its widgets. */
export default class Dashboard extends Component<Signature> {
  @service declare theme: ThemeService;

  @tracked map: MapInstance | null = null;

  @cached get state(): DashboardState {
    const { dataset, params } = this.args;
    return associateDestroyableChild(this, new DashboardState(dataset, params));
  }

  @cached get mapStyle(): StyleSpecification {
    return mapStyle(this.args.dataset, this.theme.name);
  }

  get style(): Style {
    const { measure, classification } = this.state;
    return this.args.dataset.style(measure, classification, this.theme.name);
  }

  setMap = (map: MapInstance | null): void => {
    this.map = map;
  };

  <template>
    {{! template-lint-disable deprecated-inline-view-helper }}
    <VectorDataView
      @name={{@dataset.name}}
      @map={{this.map}}
      @layer={{@dataset.layer}}
      @kpi={{this.state.kpi}}
      @filters={{this.state.filters}}
      @filterNulls={{@dataset.filterNulls}}
      @style={{this.style}}
      @onKpiChange={{this.state.setKpi}}
      @onFilterChange={{this.state.setFilter}}
      as |view|
    >
      <div class="dashboard">
        <div class="toolbar">
          <PageHeading @title={{@dataset.title}}>{{@dataset.lead}}</PageHeading>
          <Switch
            @label="Map engine"
            @options={{ENGINES}}
            @value={{this.state.engine}}
            @onChange={{this.state.setEngine}}
          />
          <CsvButton @view={{view}} @dataset={{@dataset}} />
        </div>

        <div class="figures">{{yield view to="figures"}}</div>

        <div class="map">
          <MapCanvas
            @engine={{this.state.engine}}
            @style={{this.mapStyle}}
            @onMap={{this.setMap}}
          />
          {{#if this.map}}
            <CameraControls
              @map={{this.map}}
              @camera={{this.state.camera}}
              @onChange={{this.state.setCamera}}
            />
            <UpdateTime @map={{this.map}} @view={{view}} />
            <HoverCard
              @map={{this.map}}
              @view={{view}}
              @dataset={{@dataset}}
              @format={{@format}}
              @onSelect={{this.state.select}}
            />
          {{/if}}
        </div>

        <div class="panel controls">
          {{yield view to="picker"}}
          <view.Histogram @key="range" @format={{@format}} />
          <view.Legend @format={{@format}} />
          <ClassificationPicker
            @value={{this.state.classification}}
            @onChange={{this.state.setClassification}}
          />
        </div>

        <Selection
          @view={{view}}
          @id={{this.state.selected}}
          @onSelect={{this.state.select}}
          as |selected|
        >
          {{yield view this.state selected to="series"}}
        </Selection>

        <div class="panel lists">{{yield view this.state to="lists"}}</div>

        <p class="credits">
          {{@dataset.attribution}}. Base map: us-atlas.
        </p>
      </div>
    </VectorDataView>
  </template>
}
