import { classedColors } from './palettes';
import type { Dataset } from './types';

/** For each measure, the value that gets the largest circle, and that circle's radius. */
const LARGEST: Record<string, [value: number, radius: number]> = {
  flights: [1000, 22],
  delay: [120, 15],
  late: [100, 12],
};

function radius(measure: string): unknown[] {
  const [value, pixels] = LARGEST[measure]!;
  const root = ['sqrt', ['max', 0, ['var', '_kpi']]];
  return ['interpolate', ['linear'], root, 1, 3, Math.sqrt(value), pixels];
}

export const flights: Dataset = {
  name: 'flights',
  title: 'US flights',
  lead: 'Three million flights from the first half of 2001, as 1,086 figures for each airport.',
  layer: 'airports',
  measureLevel: 'kpi',
  defaults: { day: '2001-03-05', direction: 'departures', kpi: 'flights' },
  placeProperties: ['city', 'state'],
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

  style: (measure, classify, theme) => [
    classedColors(measure === 'flights' ? 'cool' : 'warm', classify, theme),
    { property: 'circle-radius', expr: radius(measure) },
  ],
};
