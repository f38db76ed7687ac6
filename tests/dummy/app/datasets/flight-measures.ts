import type { RankingColumn } from 'ember-vector-data-view';
import type { Field } from 'ember-vector-data-view/core';

/** How the widgets total and list one measure. */
interface Measure {
  total: 'sum' | 'avg';
  /** The level whose members each get a line in one airport's series. */
  lines?: string;
  isBad: boolean;
  columns: RankingColumn[];
}

const HEADINGS: Record<string, string> = {
  flights: 'Flights',
  delay: 'Delay',
  late_flights: 'Late',
  late: 'Late',
};

export const isCount = (measure: string): boolean =>
  measure.endsWith('flights');

/** The flights on the KPI's day or over its period, also while the KPI is a change. */
export const flightsIn = (kpi: Field | null): Field => ({
  property: 'data',
  filter: { kpi: 'flights' },
  ...(kpi?.over && { over: kpi.over }),
});

function columnsOf(measure: string, kpi: Field | null): RankingColumn[] {
  // The busiest airports come first, since a mean of one flight says little.
  const flights = { name: 'flights', label: 'Flights', ...flightsIn(kpi) };
  const value = {
    name: 'value',
    label: HEADINGS[measure],
    property: 'kpi_value',
  };
  if (kpi?.delta) return [flights, value];
  const week = { levelName: 'day', steps: 7 };
  const change = { name: 'change', label: 'vs. last week' };
  if (measure === 'flights') return [flights, { ...change, delta: week }];
  return [flights, value, { ...change, delta: { ...week, mode: 'absolute' } }];
}

export const describe = (measure: string, kpi: Field | null): Measure => ({
  // A change in percent has no sum.
  total: isCount(measure) && !kpi?.delta ? 'sum' : 'avg',
  lines: measure === 'flights' ? undefined : 'direction',
  isBad: measure !== 'flights',
  columns: columnsOf(measure, kpi),
});
