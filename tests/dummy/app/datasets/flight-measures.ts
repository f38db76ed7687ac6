import type { RankingColumn } from 'ember-vector-data-view';

/** How the widgets total and list one measure. */
interface Measure {
  total: 'sum' | 'avg';
  /** The level whose members each get a line in one airport's series. */
  lines?: string;
  isBad: boolean;
  columns: RankingColumn[];
}

const WEEK = { levelName: 'day', steps: 7 };
const CHANGE = { name: 'change', label: 'vs. last week' };
const FLIGHTS = { name: 'flights', label: 'Flights' };

/** The busiest airports come first, since a mean of one flight says little. */
const lateness = (label: string): Measure => ({
  total: 'avg',
  lines: 'direction',
  isBad: true,
  columns: [
    { ...FLIGHTS, property: 'kpi_value', filter: { kpi: 'flights' } },
    { name: 'value', label, property: 'kpi_value' },
    { ...CHANGE, delta: { ...WEEK, mode: 'absolute' } },
  ],
});

const MEASURES: Record<string, Measure> = {
  flights: {
    total: 'sum',
    isBad: false,
    columns: [
      { ...FLIGHTS, property: 'kpi_value' },
      { ...CHANGE, delta: WEEK },
    ],
  },
  delay: lateness('Delay'),
  late: lateness('Late'),
};

export const describe = (measure: string): Measure => MEASURES[measure]!;
