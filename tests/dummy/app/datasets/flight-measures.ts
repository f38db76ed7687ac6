import type { RankingColumn } from 'ember-vector-data-view';

/** How the widgets name, total and write one measure. */
interface Measure {
  name: string;
  total: 'sum' | 'avg';
  /** What that total stands for. */
  scope: string;
  /** The level whose members each get a line in the series. */
  lines?: string;
  isBad: boolean;
  format: Intl.NumberFormatOptions;
  rankingTitle: string;
  columns: RankingColumn[];
  statesTitle: string;
}

const decimals = (digits: number): Intl.NumberFormatOptions => ({
  minimumFractionDigits: digits,
  maximumFractionDigits: digits,
});

const WEEK = { levelName: 'day', steps: 7 };
const CHANGE = { name: 'change', label: 'vs. last week' };

const FLIGHTS: Measure = {
  name: 'Flights',
  total: 'sum',
  scope: 'all airports in view',
  isBad: false,
  format: decimals(0),
  rankingTitle: 'Busiest airports',
  columns: [
    { name: 'value', label: 'Flights', property: 'kpi_value' },
    {
      ...CHANGE,
      delta: WEEK,
      format: {
        ...decimals(1),
        style: 'unit',
        unit: 'percent',
        signDisplay: 'exceptZero',
      },
    },
  ],
  statesTitle: 'Flights by state',
};

// Means and shares do not add up, so they are averaged, with each airport weighted by its flights.
function lateness(name: string, unit: string, digits: number): Measure {
  const format = decimals(digits);
  return {
    name,
    total: 'avg',
    scope: 'all flights in view',
    lines: 'direction',
    isBad: true,
    format,
    rankingTitle: 'Most delayed airports',
    columns: [
      { name: 'value', label: unit, property: 'kpi_value' },
      {
        ...CHANGE,
        delta: { ...WEEK, mode: 'absolute' },
        format: { ...format, signDisplay: 'exceptZero' },
      },
    ],
    statesTitle: `${name} by state`,
  };
}

const MEASURES: Record<string, Measure> = {
  flights: FLIGHTS,
  delay: lateness('Minutes of delay', 'Minutes', 1),
  late: lateness('Percent late', '% late', 0),
};

export const describe = (measure: string): Measure => MEASURES[measure]!;
