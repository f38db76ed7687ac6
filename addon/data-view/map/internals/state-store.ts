import { NAME_PREFIX } from '../../../model/layer-types';
import type { MapApi, StateTarget } from '../types';
import type { Patches } from './patches';
import { allTileManagersOf, tileManagerOf } from './tile-managers';

type States = Record<string, Record<string, object | undefined> | undefined>;

interface SourceState {
  state?: States;
  stateChanges?: States;
  deletedStates?: States;
}

/**
 * Where the engine queues state for its next frame, by feature id. Writing
 * there is several times as fast as `setFeatureState`, which checks the same
 * things for every feature. `undefined` if there is no queue, or if removals are waiting too.
 */
export function stateQueueOf(
  map: MapApi,
  { source, sourceLayer = '_geojsonTileLayer' }: StateTarget,
): Record<string, object | undefined> | undefined {
  const store = tileManagerOf(map, source)?._state as SourceState | undefined;
  return store?.deletedStates?.[sourceLayer] === undefined
    ? store?.stateChanges?.[sourceLayer]
    : undefined;
}

/**
 * Apps end a hover with `removeFeatureState` and no key, which would take a
 * view's paint along, with no event. After this, it takes only their own keys.
 */
export function shieldState(
  map: MapApi,
  source: string,
  patches: Patches,
): void {
  for (const manager of allTileManagersOf(map, source)) {
    const store = manager._state as SourceState | undefined;
    if (!store?.state || !store.stateChanges) continue;

    patches.wrap(
      store,
      'removeFeatureState',
      (remove, sourceLayer: string, id?: string | number, key?: string) => {
        if (key) return void remove(sourceLayer, id, key);
        for (const states of [
          store.state![sourceLayer],
          store.stateChanges![sourceLayer],
        ]) {
          for (const feature of id === undefined
            ? Object.keys(states ?? {})
            : [id]) {
            for (const name in states?.[feature])
              if (!name.startsWith(NAME_PREFIX))
                remove(sourceLayer, feature, name);
          }
        }
      },
    );
  }
}
