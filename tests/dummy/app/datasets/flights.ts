import { classedColors, type Scale } from './palettes';
import type { Dataset } from './types';

const SCALES: Record<string, Scale> = {
  flights: { hue: 'cool', breaks: [0, 25, 50, 100, 250, 500, 1000] },
  delay: { hue: 'warm', breaks: [-30, 0, 10, 20, 40, 60, 180] },
  late: { hue: 'warm', breaks: [0, 10, 20, 30, 45, 60, 100] },
};

/** Flights add up over a period, where the other measures are means. */
function scaleOf(measure: string, days: number): Scale {
  const { hue, breaks } = SCALES[measure]!;
  const factor = measure === 'flights' ? days : 1;
  return { hue, breaks: breaks.map((edge) => edge * factor) };
}

/** Colours and sizes keep their meaning while the days play and the map moves. */
const STEADY = { across: 'day', scope: 'all' } as const;

/** On the KPI's day, or over its period. */
const FLIGHTS = { property: 'kpi_value', filter: { kpi: 'flights' } };

export const flights: Dataset = {
  name: 'flights',
  title: 'US flights',
  lead: 'Three million flights from the first half of 2001, as 1,086 figures for each airport.',
  layer: 'airports',
  measureLevel: 'kpi',
  defaults: { day: '2001-06-15', direction: 'departures', kpi: 'delay' },
  details: (measure) => [
    ...(measure === 'flights'
      ? []
      : [{ name: 'flights', label: 'Flights', ...FLIGHTS }]),
    { name: 'city', label: 'City', property: 'city' },
  ],
  filterNulls: true,

  drawLayer: (theme) => ({
    id: 'airports',
    type: 'circle',
    source: 'flights',
    'source-layer': 'airports',
    paint: {
      'circle-color': '#8894a5',
      'circle-radius': 3,
      'circle-opacity': 0.88,
      'circle-stroke-width': 0.75,
      'circle-stroke-color': theme === 'dark' ? '#0e141d' : '#51607a',
      'circle-stroke-opacity': 0.6,
    },
  }),

  style: (measure, classify, theme, days) => [
    { ...classedColors(scaleOf(measure, days), classify, theme), ...STEADY },
    {
      property: 'circle-radius',
      size: innerWidth < 720 ? [1.5, 9] : [2.5, 18],
      field: FLIGHTS,
      ...STEADY,
    },
  ],
};
