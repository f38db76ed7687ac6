import type {
  Coordinates,
  Dictionary,
  Style,
} from 'ember-vector-data-view/core';
import type { LayerSpecification, SourceSpecification } from 'maplibre-gl';
import type { Theme } from 'dummy/services/theme';

export type Classification =
  'jenks' | 'quantile' | 'equal' | 'zscore' | 'fixed';

/** All that differs between one dashboard's data and another's. */
export interface Dataset {
  /** Its folder under `tiles/`, and the id of its source on the map. */
  name: string;
  title: string;
  lead: string;
  /** The id of the layer that `drawLayer` describes. */
  layer: string;
  /** The level whose members stand side by side in the hover card and the CSV file. */
  measureLevel: string;
  defaults: Coordinates;
  /** The properties that say where a feature is. */
  placeProperties: string[];
  filterNulls: boolean;
  drawLayer(theme: Theme): LayerSpecification;
  style(measure: string, classify: Classification, theme: Theme): Style;
}

export interface LoadedDataset extends Dataset {
  source: SourceSpecification;
  dict: Dictionary;
  attribution: string;
}
