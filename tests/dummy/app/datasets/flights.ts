import { classedColors, type Scale } from './palettes';
import type { Dataset } from './types';

/** `largest` is the value whose circle has the radius `pixels`, with the whole country in view. */
const SCALES: Record<string, Scale & { largest: number; pixels: number }> = {
  flights: {
    hue: 'cool',
    breaks: [0, 25, 50, 100, 250, 500, 1000],
    largest: 1000,
    pixels: 22,
  },
  delay: {
    hue: 'warm',
    breaks: [-30, 0, 10, 20, 40, 60, 180],
    largest: 120,
    pixels: 16,
  },
  late: {
    hue: 'warm',
    breaks: [0, 10, 20, 30, 45, 60, 100],
    largest: 100,
    pixels: 12,
  },
};

/** Circles grow with the root of their value, and a little with the zoom. */
function radius(measure: string): unknown[] {
  const { largest, pixels } = SCALES[measure]!;
  const root = ['sqrt', ['max', 0, ['var', '_kpi']]];
  const size = [
    'interpolate',
    ['linear'],
    root,
    1,
    3,
    Math.sqrt(largest),
    pixels,
  ];
  return [
    'interpolate',
    ['linear'],
    ['zoom'],
    2,
    ['*', 0.55, size],
    3.2,
    size,
    7,
    ['*', 1.8, size],
  ];
}

export const flights: Dataset = {
  name: 'flights',
  title: 'US flights',
  lead: 'Three million flights from the first half of 2001, as 1,086 figures for each airport.',
  layer: 'airports',
  measureLevel: 'kpi',
  defaults: { day: '2001-06-15', direction: 'departures', kpi: 'delay' },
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
    classedColors(SCALES[measure]!, classify, theme),
    { property: 'circle-radius', expr: radius(measure) },
  ],
};
