import type { TOC } from '@ember/component/template-only';
import { hash } from '@ember/helper';
import type { RankingColumn } from 'ember-vector-data-view';
import Dashboard, { type PageArguments } from 'dummy/components/dashboard';

const LEVELS = ['kpi', 'direction', 'day'];
const LEVEL_NAMES = { kpi: 'Measure', direction: 'Direction', day: 'Day' };
const MINUTES = {
  style: 'unit',
  unit: 'minute',
  maximumFractionDigits: 0,
} as const;

// Flights add up. Means and shares do not, so they are averaged over airports.
const isCount = (measure: string): boolean => measure === 'flights';
const totalOf = (measure: string): 'sum' | 'avg' =>
  isCount(measure) ? 'sum' : 'avg';

function columnsFor(measure: string): RankingColumn[] {
  const growth: RankingColumn = isCount(measure)
    ? { name: 'growth', delta: { levelName: 'day', steps: 7 } }
    : {
        name: 'growth',
        delta: { levelName: 'day', steps: 7, mode: 'absolute' },
        format: { signDisplay: 'exceptZero', maximumFractionDigits: 1 },
      };
  return [
    { name: 'value', label: 'Value', property: 'kpi_value' },
    { ...growth, label: 'In 7 days' },
  ];
}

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
        @title="Median airport delay"
        @of="median"
        @property="data"
        @filter={{hash kpi="delay"}}
        @format={{MINUTES}}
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
      <view.Series
        @title="{{view.labelOf 'kpi' state.measure}} by day · {{if
          selected
          selected.name
          (if
            (isCount state.measure)
            'all airports in view'
            'mean of airports in view'
          )
        }}"
        @xAxis="day"
        @yAxis="direction"
        @of={{totalOf state.measure}}
        @id={{selected.id}}
      />
    </:series>

    <:lists as |view state|>
      <view.Ranking
        @title="Top airports"
        @items={{columnsFor state.measure}}
        @labelProperty="name"
        @selected={{state.selected}}
        @onSelect={{state.select}}
      />
      <view.Categories
        @title={{if
          (isCount state.measure)
          "Flights by state"
          "Mean of airports, by state"
        }}
        @key="states"
        @property="state"
        @of={{totalOf state.measure}}
      />
    </:lists>
  </Dashboard>
</template>;

export default Flights;
