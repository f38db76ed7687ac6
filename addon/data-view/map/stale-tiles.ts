// When a paint property stops reading feature state, or stops following the
// zoom, tiles keep their old buffers until they reload. If any state changes
// meanwhile, both engines fill those from the new value, and throw. A view
// cannot order all of that, since the app may set a style or state of its own.
// So such buffers are left as they are; the reload applies all state anew.
import { allTileManagersOf, type TileManager } from './internals';
import type { MapApi } from './types';

interface Binder {
  expression?: { kind: string; isStateDependent?: boolean };
}

interface Buffers {
  programConfigurations?: {
    programConfigurations: Record<
      string,
      { binders: Record<string, Binder> } | undefined
    >;
  };
}

interface Bucket extends Buffers {
  text?: Buffers;
  icon?: Buffers;
  stateDependentLayers?: {
    id: string;
    paint: { get(name: string): { value?: { kind: string } } };
  }[];
}

const guarded = new WeakSet<TileManager>();

export function guardStaleTiles(map: MapApi, source: string): void {
  for (const manager of allTileManagersOf(map, source)) {
    const state = manager._state;
    if (!state || guarded.has(manager)) continue;
    guarded.add(manager);
    for (const name of ['coalesceChanges', 'initializeTileState']) {
      const method = state[name];
      state[name] = (...args) => {
        // The first argument may be a tile that is on its way back from the cache.
        const tiles = [
          args[0],
          ...manager.getIds().map((id) => manager.getTileByID(id)),
        ];
        for (const tile of tiles as { buckets?: Record<string, Bucket> }[])
          Object.values(tile.buckets ?? {}).forEach(freezeStaleBuffers);
        method?.apply(state, args);
      };
    }
  }
}

function freezeStaleBuffers(bucket: Bucket): void {
  for (const layer of bucket.stateDependentLayers ?? []) {
    for (const buffers of [bucket, bucket.text, bucket.icon]) {
      const binders =
        buffers?.programConfigurations?.programConfigurations[layer.id]
          ?.binders;
      for (const [name, { expression }] of Object.entries(binders ?? {})) {
        if (
          expression?.isStateDependent &&
          expression.kind !== layer.paint.get(name).value?.kind
        ) {
          binders![name]!.expression = Object.create(expression, {
            isStateDependent: { value: false },
          }) as typeof expression;
        }
      }
    }
  }
}
