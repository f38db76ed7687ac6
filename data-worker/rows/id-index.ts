import type { FeatureId } from '../../addon/model/types';

/** How much larger than their number ids may be, and still index an array. */
const SPARSENESS = 4;

/** A map from ids to places. Most tiles number their features densely, and an array is many times faster for those. */
export class IdIndex {
  size = 0;
  /** Each place plus one. */
  private readonly dense: Uint32Array;
  private readonly others = new Map<FeatureId, number>();

  constructor(expected: number) {
    this.dense = new Uint32Array(expected * SPARSENESS);
  }

  get(id: FeatureId): number | undefined {
    if (!this.isDense(id)) return this.others.get(id);
    const entry = this.dense[id]!;
    return entry === 0 ? undefined : entry - 1;
  }

  /** For an id that it does not hold yet. */
  add(id: FeatureId, place: number): void {
    this.size++;
    if (this.isDense(id)) this.dense[id] = place + 1;
    else this.others.set(id, place);
  }

  private isDense(id: FeatureId): id is number {
    return typeof id === 'number' && id >>> 0 === id && id < this.dense.length;
  }
}
