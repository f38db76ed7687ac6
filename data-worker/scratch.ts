/**
 * Memory for a result that is used at once and then forgotten. Fresh memory
 * costs more to touch than the pass that fills it.
 */
export class Scratch<
  Items extends Float64Array | Int32Array | Uint32Array | Uint8Array,
> {
  private items: Items;

  constructor(private readonly Type: new (length: number) => Items) {
    this.items = new Type(0);
  }

  /** Holds whatever its last user left. */
  take(length: number): Items {
    if (length > this.items.length || length * 8 < this.items.length)
      this.items = new this.Type(length);
    return this.items.subarray(0, length) as Items;
  }
}
