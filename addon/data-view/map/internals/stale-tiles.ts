// When a paint property stops reading feature state, or stops following the
// zoom, tiles keep their old buffers until they reload. If any state changes
// meanwhile, the engine fills those buffers from the new value, and throws.
// A view cannot avoid that, because the app may set a style or state at any time.
// So such buffers are frozen, and the reload applies all state afresh.
import type { MapApi } from '../types';
import { bindersOf, type Bucket, type TileWithBuckets } from './buckets';
import type { Patches } from './patches';
import { allTileManagersOf, tilesOf } from './tile-managers';

export function guardStaleTiles(
  map: MapApi,
  source: string,
  patches: Patches,
): void {
  for (const manager of allTileManagersOf(map, source)) {
    if (!manager._state) continue;
    for (const name of ['coalesceChanges', 'initializeTileState']) {
      patches.wrap(manager._state, name, (next, ...args: unknown[]) => {
        // The first argument may be a tile that is on its way back from the cache.
        const tiles = [args[0], ...tilesOf(manager)];
        for (const tile of tiles as TileWithBuckets[])
          Object.values(tile.buckets ?? {}).forEach(freezeStaleBuffers);
        return next(...args);
      });
    }
  }
}

function freezeStaleBuffers(bucket: Bucket | undefined): void {
  for (const layer of bucket?.stateDependentLayers ?? []) {
    for (const binders of bindersOf(bucket!, layer.id)) {
      for (const [name, { expression }] of Object.entries(binders)) {
        if (
          expression?.isStateDependent &&
          expression.kind !== layer.paint.get(name).value?.kind
        ) {
          binders[name]!.expression = Object.create(expression, {
            isStateDependent: { value: false },
          }) as typeof expression;
        }
      }
    }
  }
}
