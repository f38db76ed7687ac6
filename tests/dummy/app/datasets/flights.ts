import { flightsIn, isCount } from './flight-measures';
import { changeColors, classedColors, type Scale } from './palettes';
import type { Dataset } from './types';

const SCALES: Record<string, Scale> = {
  flights: { hue: 'cool', breaks: [0, 25, 50, 100, 250, 500, 1000] },
  delay: { hue: 'warm', breaks: [-30, 0, 10, 20, 40, 60, 180] },
  late_flights: { hue: 'warm', breaks: [0, 5, 10, 25, 50, 100, 250] },
  late: { hue: 'warm', breaks: [0, 10, 20, 30, 45, 60, 100] },
};

/** Flights add up over a period, where the other measures are means. */
function scaleOf(measure: string, days: number): Scale {
  const { hue, breaks } = SCALES[measure]!;
  const factor = isCount(measure) ? days : 1;
  return { hue, breaks: breaks.map((edge) => edge * factor) };
}

/** Colours and sizes keep their meaning while the days play and the map moves. */
const STEADY = { across: 'day', scope: 'all' } as const;

export const flights: Dataset = {
  name: 'flights',
  title: 'US flights',
  lead: 'Three million flights from the first half of 2001, as 1,086 figures for each airport.',
  layer: 'airports',
  measureLevel: 'kpi',
  defaults: { day: '2001-06-15', direction: 'departures', kpi: 'delay' },
  details: (measure, kpi) => [
    ...(measure === 'flights' && !kpi?.delta
      ? []
      : [{ name: 'flights', label: 'Flights', ...flightsIn(kpi) }]),
    { name: 'city', label: 'City', property: 'city' },
  ],
  searched: ['city'],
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

  style: (measure, classify, theme, days, kpi) => [
    {
      ...(kpi?.delta
        ? changeColors(classify, theme)
        : classedColors(scaleOf(measure, days), classify, theme)),
      ...STEADY,
    },
    {
      property: 'circle-radius',
      size: innerWidth < 720 ? [1.5, 9] : [2.5, 18],
      field: flightsIn(kpi),
      ...STEADY,
    },
  ],
};
