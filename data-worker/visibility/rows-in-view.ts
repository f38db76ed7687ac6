import type { ViewportPolygon } from '../../addon/data-view/shared/protocol';
import type { FeatureTable } from '../table/table';
import type { LayerFilter } from './layer-filter';
import { regionsOf } from './region';
import { markTouching } from './touches';

/** 1 for each feature with a fragment that touches the visible viewport and passes the layer's filter. */
export function rowsInView(
  table: FeatureTable,
  viewport: ViewportPolygon | null,
  filter: LayerFilter | undefined,
): Uint8Array {
  const inView = new Uint8Array(table.length);
  if (!viewport) return inView;

  table.tiles.forEach((tile, tileIndex) => {
    const regions = regionsOf(viewport, tile);
    if (regions.length === 0) return;
    const touched = new Uint8Array(tile.length);
    for (const region of regions) markTouching(tile, region, touched);
    markRows(
      table.identity.rowsByTile[tileIndex]!,
      touched,
      filter?.passing(tile) ?? touched,
      inView,
    );
  });
  return inView;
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
