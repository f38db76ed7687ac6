import { Patches } from '../../map/internals/patches';
import { shieldState, stateQueueOf } from '../../map/internals/state-store';
import type { LayerInfo } from '../../map/layer';
import type { MapApi, StateTarget } from '../../map/types';
import type { PaintUpdate, StateChanges } from '../../../model/protocol';
import type { FeatureId } from '../../../model/types';
import { inSlices } from '../../slices';
import { afterReload, hasSource } from '../reloading';
import type { PaintOutcome, PaintStrategy } from './strategy';

const BATCH = 1000;

/** The state that a view has left on one source. */
interface Written {
  layer: LayerInfo;
  keys: Set<string>;
  ids: Set<FeatureId>;
}

/** Writes a view's feature state, in slices of time, and takes it away again. */
export class FeatureStateStrategy implements PaintStrategy {
  private readonly patches = new Patches();
  private written?: Written;

  constructor(private readonly map: MapApi) {}

  async apply(
    { states }: PaintUpdate,
    layer: LayerInfo,
  ): Promise<PaintOutcome> {
    if (!states) return 'shown';
    const { map } = this;
    const written = (this.written ??= {
      layer,
      keys: new Set(),
      ids: new Set(),
    });
    const keys = states.attributes.map(({ key }) => key);
    for (const key of keys) written.keys.add(key);
    if (states.hasNewAddresses) shieldState(map, layer.source.id, this.patches);

    const write = (changes: StateChanges): Promise<boolean> =>
      inSlices(
        changes.addresses.length,
        BATCH,
        (start, end) => this.writeBatch(changes, start, end, written),
        () => this.written === written && hasSource(map, layer.source),
      );
    const isComplete =
      (await write(states)) && (await write(blanksFor(states.stale, keys)));
    return isComplete ? 'shown' : 'interrupted';
  }

  forgetIds(): void {
    const { written } = this;
    if (!written) return;
    const addresses = [...written.ids];
    const blanks = blanksFor(addresses, written.keys);
    this.writeBatch(blanks, 0, addresses.length, written);
  }

  leaveSource(): void {
    const { map, written } = this;
    this.written = undefined;
    this.patches.restore();
    if (!written?.ids.size) return;

    const { layer, keys } = written;
    const ids = [...written.ids];
    const isPresent = (): boolean => hasSource(map, layer.source);
    const removeBatch = (start: number, end: number): void => {
      // The view may have painted again meanwhile, as it does once a failed fetch succeeds.
      const { written: now } = this;
      const isSameLayer =
        now?.layer.source === layer.source &&
        now.layer.sourceLayer === layer.sourceLayer;
      for (const id of ids.slice(start, end))
        for (const key of keys)
          if (!(isSameLayer && now.ids.has(id) && now.keys.has(key)))
            map.removeFeatureState(targetOf(layer, id), key);
    };
    afterReload(map, layer.source, () => {
      if (isPresent()) void inSlices(ids.length, BATCH, removeBatch, isPresent);
    });
  }

  private writeBatch(
    { addresses, attributes, hasNewAddresses }: StateChanges,
    start: number,
    end: number,
    { layer, ids }: Written,
  ): void {
    const state: Record<string, unknown> = {};
    let queue: ReturnType<typeof stateQueueOf>;
    for (let i = start; i < end; i++) {
      for (const { key, values, labels } of attributes) {
        const value = values[i]!;
        state[key] = Number.isNaN(value)
          ? null
          : labels
            ? labels[value]
            : value;
      }
      const id = addresses[i]!;
      if (hasNewAddresses) ids.add(id);
      if (queue)
        queue[id] = queue[id] ? { ...queue[id], ...state } : { ...state };
      else {
        // The first `setFeatureState` opens the engine's queue, and asks for a frame.
        const target = targetOf(layer, id);
        this.map.setFeatureState(target, state);
        if (i === start) queue = stateQueueOf(this.map, target);
      }
    }
  }
}

function targetOf(
  { source, sourceLayer }: LayerInfo,
  id: FeatureId,
): StateTarget {
  return { source: source.id, sourceLayer, id };
}

function blanksFor(
  addresses: StateChanges['addresses'],
  keys: Iterable<string>,
): StateChanges {
  const values = new Float32Array(addresses.length).fill(NaN);
  return {
    addresses,
    attributes: Array.from(keys, (key) => ({ key, values })),
    stale: [],
    hasNewAddresses: false,
  };
}
