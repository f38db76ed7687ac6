import type { LayerSpecification, StyleSpecification } from 'maplibre-gl';
import type { LoadedDataset } from 'dummy/datasets/types';
import type { Theme } from 'dummy/services/theme';
import { dataUrl } from './data-files';

/** A source, and the layer that draws it. */
export type Drawn = Pick<LoadedDataset, 'name' | 'source' | 'drawLayer'>;

export type Bounds = [west: number, south: number, east: number, north: number];

export const CONTIGUOUS_STATES: Bounds = [-125, 24.4, -66.8, 49.5];
export const FRAME = { padding: 16 };

const COLORS = {
  light: { sea: '#e6ecf3', land: '#ffffff', border: '#b4bfcd' },
  dark: { sea: '#0e141d', land: '#1d2633', border: '#435065' },
};

/** A whole map style that needs no network, glyphs or sprites: the states, and the dataset's layer. */
export function mapStyle(dataset: Drawn, theme: Theme): StyleSpecification {
  const { sea, land, border } = COLORS[theme];
  const layer = dataset.drawLayer(theme);
  const borders: LayerSpecification = {
    id: 'borders',
    type: 'line',
    source: 'states',
    paint: { 'line-color': border, 'line-width': 0.7 },
  };
  return {
    version: 8,
    sources: {
      states: { type: 'geojson', data: dataUrl('states.json'), maxzoom: 8 },
      [dataset.name]: dataset.source,
    },
    layers: [
      { id: 'sea', type: 'background', paint: { 'background-color': sea } },
      {
        id: 'land',
        type: 'fill',
        source: 'states',
        paint: { 'fill-color': land },
      },
      ...(layer.type === 'fill' ? [layer, borders] : [borders, layer]),
    ],
  };
}
