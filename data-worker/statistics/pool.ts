import type { FieldValues } from '../columns/field-values';

const MAX_VALUES = 1_000_000;

/** Gathers the values of many columns. Past a million it keeps an even sample of them, and the two extremes. */
export class Pool {
  private values: number[] = [];
  private weights: number[] = [];
  private hasWeights = false;
  private min = Infinity;
  private max = -Infinity;
  /** The share of the values that is kept. */
  private share = 1;
  /** A fixed sequence, so that equal data gives equal samples. Every nth value would follow any rhythm in the rows. */
  private seed = 1;

  add({ values, weights }: FieldValues, rows: Uint32Array): void {
    this.hasWeights ||= weights !== undefined;
    for (let i = 0; i < rows.length; i++) {
      const value = values[rows[i]!]!;
      if (value !== value) continue;
      if (value < this.min) this.min = value;
      if (value > this.max) this.max = value;
      if (this.share < 1 && this.draw() >= this.share) continue;
      this.weights.push(weights ? weights[rows[i]!]! : 1);
      if (this.values.push(value) > MAX_VALUES) this.halve();
    }
  }

  toField(): FieldValues {
    const extremes = this.share < 1 ? [this.min, this.max] : [];
    return {
      values: new Float64Array(this.values.concat(extremes)),
      weights: this.hasWeights
        ? new Float64Array(this.weights.concat(extremes.map(() => 0)))
        : undefined,
    };
  }

  private halve(): void {
    const isKept = this.values.map(() => this.draw() < 0.5);
    this.values = this.values.filter((_, i) => isKept[i]);
    this.weights = this.weights.filter((_, i) => isKept[i]);
    this.share /= 2;
  }

  /** From 0 up to 1 (xorshift). */
  private draw(): number {
    let { seed } = this;
    seed ^= seed << 13;
    seed ^= seed >>> 17;
    seed ^= seed << 5;
    return ((this.seed = seed) >>> 0) / 2 ** 32;
  }
}
