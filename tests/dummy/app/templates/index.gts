import type { TOC } from '@ember/component/template-only';
import { hash } from '@ember/helper';
import Dashboard, { type PageArguments } from 'dummy/components/dashboard';
import { describe } from 'dummy/datasets/flight-measures';
import { STATE_NAMES } from 'dummy/datasets/state-names';

const LEVELS = ['kpi', 'direction', 'day'];

const Flights: TOC<{ Args: PageArguments }> = <template>
  {{! template-lint-disable deprecated-inline-view-helper }}
  <Dashboard @dataset={{@model}} @params={{@controller}}>
    <:picker as |view|>
      <view.KpiPicker @levels={{LEVELS}} @loop={{true}} @changeSince={{true}} />
    </:picker>

    <:figures as |view|>
      {{! These follow the KPI's day or period, and not its change. }}
      <view.Formula @title="Airports in view" data-test="count" />
      <view.Formula
        @title="Flights"
        @of="sum"
        @property="data"
        @over={{view.kpi.over}}
        @filter={{hash kpi="flights"}}
        data-test="total"
      />
      <view.Formula
        @title="Mean delay"
        @of="avg"
        @property="data"
        @over={{view.kpi.over}}
        @filter={{hash kpi="delay"}}
        data-test="delay"
      />
      <view.Formula
        @title="15+ min late"
        @of="avg"
        @property="data"
        @over={{view.kpi.over}}
        @filter={{hash kpi="late"}}
      />
    </:figures>

    <:series as |view name selected|>
      {{#let (describe name view.kpi) as |measure|}}
        <view.Series
          @title="{{view.labelOf 'kpi' name}} by day · {{if
            selected
            selected.name
            'all airports in view'
          }}"
          @xAxis="day"
          @yAxis={{if selected measure.lines}}
          @of={{measure.total}}
          @id={{selected.id}}
          @range={{true}}
        />
      {{/let}}
    </:series>

    <:lists as |view name state|>
      {{#let (describe name view.kpi) as |measure|}}
        <view.Categories
          @title="{{view.labelOf 'kpi' name}} by state"
          @property="state"
          @labels={{STATE_NAMES}}
          @of={{measure.total}}
          @limit={{5}}
        />
        <view.Table
          class={{if measure.isBad "more-is-worse"}}
          @title="Airports"
          @items={{measure.columns}}
          @pageSize={{6}}
          @selected={{state.selected}}
          @onSelect={{state.select}}
        />
      {{/let}}
    </:lists>
  </Dashboard>
</template>;

export default Flights;
