import type { ViewportPolygon } from '../../addon/model/protocol';
import type { FeatureRows } from '../rows/feature-rows';
import type { LayerFilter } from './layer-filter';
import { regionsOf } from './region';
import { markTouching } from './touches';

/** 1 for each feature with a fragment that touches any of the polygons and passes the layer's filter. */
export function rowsInView(
  features: FeatureRows,
  polygons: readonly ViewportPolygon[],
  filter: LayerFilter | undefined,
): Uint8Array {
  const inView = new Uint8Array(features.length);
  features.tiles.forEach((tile, tileIndex) => {
    const regions = polygons.flatMap((polygon) => regionsOf(polygon, tile));
    if (regions.length === 0) return;
    const touched = new Uint8Array(tile.length);
    for (const region of regions) markTouching(tile, region, touched);
    markRows(
      features.identity.rowsByTile[tileIndex]!,
      touched,
      filter?.passing(tile) ?? touched,
      inView,
    );
  });
  return inView;
}

/** 1 for each feature that passes the layer's filter, in view or not. */
export function rowsPassing(
  { tiles, identity, length }: FeatureRows,
  filter: LayerFilter | undefined,
): Uint8Array {
  const mask = new Uint8Array(length);
  if (!filter) return mask.fill(1);
  tiles.forEach((tile, tileIndex) => {
    const passing = filter.passing(tile);
    markRows(identity.rowsByTile[tileIndex]!, passing, passing, mask);
  });
  return mask;
}

function markRows(
  rows: Int32Array,
  touched: Uint8Array,
  passing: Uint8Array,
  inView: Uint8Array,
): void {
  for (let fragment = 0; fragment < rows.length; fragment++) {
    if (touched[fragment]! & passing[fragment]! && rows[fragment]! >= 0)
      inView[rows[fragment]!] = 1;
  }
}
