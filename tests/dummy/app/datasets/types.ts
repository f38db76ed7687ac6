import type { RankingColumn } from 'ember-vector-data-view';
import type { Coordinates, Field, Style } from 'ember-vector-data-view/core';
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
  /** The level whose members each have a style. */
  measureLevel: string;
  defaults: Coordinates;
  /** What the tooltip shows besides the KPI. */
  details(measure: string, kpi: Field | null): RankingColumn[];
  /** What the search reads besides the name. */
  searched?: string[];
  filterNulls: boolean;
  drawLayer(theme: Theme): LayerSpecification;
  /** `span` is how many members the KPI is rolled up over. */
  style(
    measure: string,
    classify: Classification,
    theme: Theme,
    span: number,
    kpi: Field | null,
  ): Style;
}

export interface LoadedDataset extends Dataset {
  source: SourceSpecification;
  attribution?: string;
}
