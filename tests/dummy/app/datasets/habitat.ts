import { classedColors, type Scale } from './palettes';
import type { Dataset } from './types';

const SCALE: Scale = { hue: 'green', breaks: [0, 10, 25, 50, 75, 90, 100] };
const NO_DATA = { light: '#c9ced6', dark: '#857c73' };

export const habitat: Dataset = {
  name: 'habitat',
  title: 'Wildlife habitat',
  lead: 'How much of each county is year-round habitat for four common species.',
  layer: 'counties',
  measureLevel: 'species',
  defaults: { species: 'deer' },
  details: () => [{ name: 'state', label: 'State', property: 'state' }],
  filterNulls: false,

  drawLayer: () => ({
    id: 'counties',
    type: 'fill',
    source: 'habitat',
    'source-layer': 'counties',
    paint: { 'fill-color': 'rgba(136, 148, 165, 0.15)' },
  }),

  style: (_species, classify, theme) => ({
    ...classedColors(SCALE, classify, theme),
    noDataColor: NO_DATA[theme],
  }),
};
