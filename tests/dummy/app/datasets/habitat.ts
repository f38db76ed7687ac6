import { classedColors } from './palettes';
import type { Dataset } from './types';

const NO_DATA = { light: '#c9ced6', dark: '#4a505b' };

export const habitat: Dataset = {
  name: 'habitat',
  title: 'Wildlife habitat',
  lead: 'How much of each county is year-round habitat for four common species.',
  layer: 'counties',
  measureLevel: 'species',
  defaults: { species: 'deer' },
  placeProperties: ['state'],
  filterNulls: false,

  drawLayer: () => ({
    id: 'counties',
    type: 'fill',
    source: 'habitat',
    'source-layer': 'counties',
    paint: { 'fill-color': 'rgba(136, 148, 165, 0.15)' },
  }),

  style: (_species, classify, theme) => ({
    ...classedColors('green', classify, theme),
    noDataColor: NO_DATA[theme],
  }),
};
