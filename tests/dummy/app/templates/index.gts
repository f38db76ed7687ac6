import type { TOC } from '@ember/component/template-only';
import { hash } from '@ember/helper';
import Dashboard, { type PageArguments } from 'dummy/components/dashboard';
import { describe } from 'dummy/datasets/flight-measures';
import { STATE_NAMES } from 'dummy/datasets/state-names';

const LEVELS = ['kpi', 'direction', 'day'];
const LEVEL_NAMES = { kpi: 'Measure', direction: 'Direction', day: 'Day' };
const MINUTES = {
  style: 'unit',
  unit: 'minute',
  maximumFractionDigits: 0,
} as const;

const Flights: TOC<{ Args: PageArguments }> = <template>
  <Dashboard @dataset={{@model}} @params={{@controller}}>
    <:picker as |view|>
      <view.KpiPicker
        @levels={{LEVELS}}
        @labels={{LEVEL_NAMES}}
        @loop={{true}}
      />
    </:picker>

    <:figures as |view|>
      <view.Formula @title="Airports in view" data-test="count" />
      <view.Formula
        @title="Flights that day"
        @of="sum"
        @property="data"
        @filter={{hash kpi="flights"}}
        data-test="total"
      />
      <view.Formula
        @title="Mean delay of a flight"
        @of="avg"
        @property="data"
        @filter={{hash kpi="delay"}}
        @format={{MINUTES}}
        data-test="delay"
      />
      <view.Formula
        @title="Worst airport delay"
        @of="max"
        @property="data"
        @filter={{hash kpi="delay"}}
        @format={{MINUTES}}
      />
    </:figures>

    <:series as |view state selected|>
      {{#let (describe state.measure) as |measure|}}
        <view.Series
          @title="{{measure.name}} by day · {{if
            selected
            selected.name
            measure.scope
          }}"
          @xAxis="day"
          @yAxis={{measure.lines}}
          @of={{measure.total}}
          @format={{measure.format}}
          @id={{selected.id}}
        />
      {{/let}}
    </:series>

    <:lists as |view state|>
      {{#let (describe state.measure) as |measure|}}
        <view.Ranking
          class={{if measure.isBad "more-is-worse"}}
          @title={{measure.rankingTitle}}
          @items={{measure.columns}}
          @labelProperty="name"
          @format={{measure.format}}
          @selected={{state.selected}}
          @onSelect={{state.select}}
        />
        <view.Categories
          @title={{measure.statesTitle}}
          @key="states"
          @property="state"
          @labels={{STATE_NAMES}}
          @of={{measure.total}}
          @format={{measure.format}}
          @limit={{10}}
        />
      {{/let}}
    </:lists>
  </Dashboard>
</template>;

export default Flights;
