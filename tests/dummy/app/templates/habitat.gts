import type { TOC } from '@ember/component/template-only';
import type { RankingColumn } from 'ember-vector-data-view';
import Dashboard, { type PageArguments } from 'dummy/components/dashboard';
import PercentBars from 'dummy/components/dashboard/percent-bars';

const PERCENT = {
  style: 'unit',
  unit: 'percent',
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
} as const;

const COLUMNS: RankingColumn[] = [
  { name: 'state', label: 'State', property: 'state' },
  {
    name: 'share',
    label: 'Habitat',
    property: 'kpi_value',
    isDefaultSort: true,
  },
];

const Habitat: TOC<{ Args: PageArguments }> = <template>
  {{! template-lint-disable deprecated-inline-view-helper }}
  <Dashboard @dataset={{@model}} @params={{@controller}} @format={{PERCENT}}>
    <:picker as |view|>
      <view.KpiPicker />
    </:picker>

    <:figures as |view|>
      <view.Formula @title="Counties in view" data-test="count" />
      <view.Formula
        @title="Mean county"
        @of="avg"
        @format={{PERCENT}}
        data-test="mean"
      />
      <view.Formula @title="Median county" @of="median" @format={{PERCENT}} />
      <view.Formula
        @title="Standard deviation"
        @of="stddev"
        @format={{PERCENT}}
      />
    </:figures>

    <:series as |view species selected|>
      {{! Species have no order for a line to follow, so a block draws bars in its place. }}
      <view.Series
        @title="Habitat by species · {{if
          selected
          selected.name
          'mean of counties in view'
        }}"
        @xAxis="species"
        @id={{selected.id}}
        as |series|
      >
        <PercentBars
          @view={{view}}
          @level="species"
          @series={{series}}
          @current={{species}}
          @format={{PERCENT}}
        />
      </view.Series>
    </:series>

    <:lists as |view _species state|>
      <view.Categories
        @title="Mean of counties, by state"
        @property="state"
        @limit={{5}}
        @of="avg"
        @format={{PERCENT}}
      />
      <view.Table
        @title="Counties"
        @items={{COLUMNS}}
        @pageSize={{10}}
        @format={{PERCENT}}
        @selected={{state.selected}}
        @onSelect={{state.select}}
      />
    </:lists>
  </Dashboard>
</template>;

export default Habitat;
