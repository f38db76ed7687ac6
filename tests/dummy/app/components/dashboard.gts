import { hash } from '@ember/helper';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { cached, tracked } from '@glimmer/tracking';
import {
  type RankingColumn,
  VectorDataView,
  type VectorDataViewService,
  type YieldedView,
} from 'ember-vector-data-view';
import type { Field, Style } from 'ember-vector-data-view/core';
import type { Map as MapInstance } from 'maplibre-gl';
import type { LoadedDataset } from 'dummy/datasets/types';
import type ThemeService from 'dummy/services/theme';
import {
  DashboardState,
  ENGINES,
  type Params,
} from 'dummy/utils/dashboard-state';
import ClassificationPicker from './dashboard/classification-picker';
import Selection, { type Selected } from './dashboard/selection';
import UpdateTime from './dashboard/update-time';
import MapPanel from './map-panel';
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
    series: [view: YieldedView, measure: string, selected: Selected | null];
    lists: [view: YieldedView, measure: string, state: DashboardState];
  };
}

/** A map, a data view on it, and the places where a page puts its widgets. */
export default class Dashboard extends Component<Signature> {
  @service declare theme: ThemeService;
  @service declare vectorDataView: VectorDataViewService;

  @tracked map: MapInstance | null = null;
  @tracked isLinkBroken = false;

  @cached get state(): DashboardState {
    return new DashboardState(this.args.params);
  }

  /** The KPI's member of the dataset's `measureLevel`. */
  get measure(): string {
    const { name, defaults, measureLevel } = this.args.dataset;
    const coordinates = this.vectorDataView.find(name)?.coordinates ?? defaults;
    return String(coordinates[measureLevel]);
  }

  get style(): Style {
    return this.args.dataset.style(
      this.measure,
      this.state.classification,
      this.theme.name,
      this.span,
      this.kpi,
    );
  }

  private get kpi(): Field | null {
    return this.vectorDataView.find(this.args.dataset.name)?.kpi ?? null;
  }

  private get span(): number {
    const view = this.vectorDataView.find(this.args.dataset.name);
    const over = view?.kpi?.over;
    const members = over && view.dict?.[over.levelName];
    if (!members) return 1;
    return (
      members.indexOf(String(over.to)) - members.indexOf(String(over.from)) + 1
    );
  }

  get details(): RankingColumn[] {
    return this.args.dataset.details(this.measure, this.kpi);
  }

  // The widgets show every other error.
  report = ({ message }: Error): void => {
    if (message.startsWith('The saved state')) this.isLinkBroken = true;
  };

  setMap = (map: MapInstance | null): void => {
    this.map = map;
  };

  <template>
    {{! template-lint-disable deprecated-inline-view-helper }}
    <VectorDataView
      @name={{@dataset.name}}
      @map={{this.map}}
      @layer={{@dataset.layer}}
      @kpi={{hash property="data" filter=@dataset.defaults}}
      @filterNulls={{@dataset.filterNulls}}
      @style={{this.style}}
      @state={{this.state.view}}
      @onStateChange={{this.state.setView}}
      @onError={{this.report}}
      as |view link|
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
          {{#if this.isLinkBroken}}<p class="problem" role="alert">The link was
              damaged or out of date, so this is the default view.</p>{{/if}}
        </div>

        <div class="figures">{{yield view to="figures"}}</div>

        <MapPanel
          @drawn={{@dataset}}
          @engine={{this.state.engine}}
          @map={{this.map}}
          @onMap={{this.setMap}}
          as |map|
        >
          <UpdateTime @map={{map}} @view={{view}} />
          {{#if link.showsMore}}<p class="link-note">More is in view than the
              sender saw.</p>{{/if}}
        </MapPanel>
        <view.Tooltip
          @items={{this.details}}
          @format={{@format}}
          @onSelect={{this.state.select}}
        />

        <div class="panel controls">
          {{yield view to="picker"}}
          <view.Legend @format={{@format}} />
          <ClassificationPicker
            @value={{this.state.classification}}
            @onChange={{this.state.setClassification}}
          />
          <view.Histogram @format={{@format}} />
          <view.AreaSelect />
        </div>

        <Selection
          @view={{view}}
          @id={{this.state.selected}}
          @onSelect={{this.state.select}}
          as |selected|
        >
          {{yield view this.measure selected to="series"}}
        </Selection>

        <div class="panel lists">
          <view.Search
            @property="name"
            @otherProperties={{@dataset.searched}}
            @detailProperty="state"
            @onSelect={{this.state.select}}
          />
          {{yield view this.measure this.state to="lists"}}
        </div>

        <p class="credits">
          {{@dataset.attribution}}. Base map: us-atlas.
        </p>
      </div>
    </VectorDataView>
  </template>
}
