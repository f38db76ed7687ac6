// The loops that run over every vertex.
import { HIDDEN } from '../../../model/paint-codes';
import type { PropertyCodes } from '../../../model/protocol';

/** One tile's features, each with a run of vertices. */
export interface Runs {
  /** As in `FeatureMap`. */
  positions: Uint32Array;
  rows: Int32Array;
  /** The features of this row are left as they are. */
  skipped: number;
}

type Codes = PropertyCodes['codes'];

/** Negative zero draws as zero does, and tells what the view has hidden from what the engine has written. */
const HIDDEN_BITS = 1 << 31;

const bitsOf = (floats: Float32Array): Int32Array =>
  new Int32Array(floats.buffer, floats.byteOffset, floats.length);
/** Two floats are copied at once as one double. */
const pairsOf = (floats: Float32Array): Float64Array =>
  new Float64Array(floats.buffer, floats.byteOffset, floats.length / 2);

/** Gives each vertex the palette's entry for its feature's code. An entry is `stride` floats: 1, 2 or 4. */
export function fillFromPalette(
  target: Float32Array,
  stride: number,
  palette: Float32Array,
  codes: Codes,
  runs: Runs,
): void {
  if (stride === 1) fillSingles(target, palette, codes, runs);
  else fillPairs(pairsOf(target), stride / 2, pairsOf(palette), codes, runs);
}

// Each kind of array has a loop of its own, which the compiler can then specialise.
function fillSingles(
  target: Float32Array,
  palette: Float32Array,
  codes: Codes,
  { positions, rows, skipped }: Runs,
): void {
  for (let place = 0; place < rows.length; place++) {
    const row = rows[place]!;
    if (row === skipped) continue;
    const value = palette[codes[row]!]!;
    const end = positions[place * 3 + 2]!;
    for (let vertex = positions[place * 3 + 1]!; vertex < end; vertex++)
      target[vertex] = value;
  }
}

function fillPairs(
  target: Float64Array,
  stride: number,
  palette: Float64Array,
  codes: Codes,
  { positions, rows, skipped }: Runs,
): void {
  for (let part = 0; part < stride; part++) {
    for (let place = 0; place < rows.length; place++) {
      const row = rows[place]!;
      if (row === skipped) continue;
      const value = palette[codes[row]! * stride + part]!;
      const end = positions[place * 3 + 2]! * stride;
      for (
        let at = positions[place * 3 + 1]! * stride + part;
        at < end;
        at += stride
      )
        target[at] = value;
    }
  }
}

/** Zeroes what is hidden, and gives the rest what the engine last wrote for it, which `own` remembers. */
export function hideOrRestore(
  target: Float32Array,
  stride: number,
  own: Int32Array,
  codes: Codes,
  { positions, rows, skipped }: Runs,
): void {
  const bits = bitsOf(target);
  for (let place = 0; place < rows.length; place++) {
    const row = rows[place]!;
    const start = positions[place * 3 + 1]! * stride;
    const isHidden = codes[row] === HIDDEN;
    // The engine writes all of a feature's vertices or none, so the first tells.
    if (row === skipped || isHidden === (bits[start] === HIDDEN_BITS)) continue;
    const end = positions[place * 3 + 2]! * stride;
    for (let at = start; at < end; at++) {
      if (isHidden) own[at] = bits[at]!;
      bits[at] = isHidden ? HIDDEN_BITS : own[at]!;
    }
  }
}
