import { hasStyle } from '../map/internals';
import type { LayerInfo } from '../map/layer';
import { shieldState, stateQueueOf } from '../map/state-store';
import type { MapApi, StateTarget } from '../map/types';
import type { PaintUpdate } from '../protocol';
import { inSlices } from '../slices';
import type { FeatureId } from '../types';

const BATCH = 1000;

/** Writes one view's feature state on one source, and takes it away again. */
export class FeatureStates {
  private readonly keys = new Set<string>();
  private readonly ids = new Set<FeatureId>();
  private isCleared = false;

  constructor(
    private readonly map: MapApi,
    readonly layer: LayerInfo,
  ) {}

  /** Resolves to false if the source went away before all was written. */
  write({
    addresses,
    channels,
    hasNewAddresses,
  }: PaintUpdate): Promise<boolean> {
    const { map, ids } = this;
    const target = this.target();
    if (hasNewAddresses) shieldState(map, target.source);
    const state: Record<string, unknown> = {};
    for (const { key } of channels) this.keys.add(key);

    const writeBatch = (start: number, end: number): void => {
      let queue: ReturnType<typeof stateQueueOf>;
      for (let i = start; i < end; i++) {
        for (const { key, values, labels } of channels) {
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
          // The public way opens the queue, and asks for a frame.
          map.setFeatureState({ ...target, id }, state);
          if (i === start) queue = stateQueueOf(map, target);
        }
      }
    };
    return inSlices(
      addresses.length,
      BATCH,
      writeBatch,
      () => !this.isCleared && this.hasSource(),
    );
  }

  /** Waits until the map is idle, because tiles that still read the state cannot lose it. */
  clear(): void {
    this.isCleared = true;
    if (this.ids.size === 0 || !this.hasSource()) return;
    const ids = [...this.ids];
    const removeBatch = (start: number, end: number): void => {
      for (const id of ids.slice(start, end))
        for (const key of this.keys)
          this.map.removeFeatureState({ ...this.target(), id }, key);
    };
    this.map.once('idle', () => {
      if (this.hasSource())
        void inSlices(ids.length, BATCH, removeBatch, () => this.hasSource());
    });
    this.map.triggerRepaint();
  }

  private target(): StateTarget {
    return {
      source: this.layer.source.id,
      sourceLayer: this.layer.sourceLayer,
      id: 0,
    };
  }

  private hasSource(): boolean {
    return (
      hasStyle(this.map) &&
      this.map.getSource(this.layer.source.id) === this.layer.source
    );
  }
}
