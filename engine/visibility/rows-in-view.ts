import type { Ground } from '../../addon/data-view/protocol';
import type { Table } from '../table/table';
import type { LayerFilter } from './layer-filter';
import { regionsOf } from './region';
import { markTouching } from './touches';

/** 1 for each feature with a piece that touches the visible ground and passes the layer's filter. */
export function rowsInView(
  table: Table,
  ground: Ground | null,
  filter: LayerFilter | undefined,
): Uint8Array {
  const inView = new Uint8Array(table.length);
  if (!ground) return inView;

  table.tiles.forEach((tile, tileIndex) => {
    const regions = regionsOf(ground, tile);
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
  for (let piece = 0; piece < rows.length; piece++) {
    if (touched[piece]! & passing[piece]! && rows[piece]! >= 0)
      inView[rows[piece]!] = 1;
  }
}
