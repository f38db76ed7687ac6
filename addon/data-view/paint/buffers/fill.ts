// The loops that run over every vertex. Each leaves alone the vertices whose row is `skipped`.
import { HIDDEN } from '../../shared/paint-codes';
import type { PropertyCodes } from '../../shared/protocol';

type Codes = PropertyCodes['codes'];

/** Negative zero draws as zero does, and tells what the view has hidden from what the engine has written. */
const HIDDEN_BITS = 1 << 31;

const bitsOf = (floats: Float32Array): Int32Array =>
  new Int32Array(floats.buffer, floats.byteOffset, floats.length);
const pairsOf = (floats: Float32Array): Float64Array =>
  new Float64Array(floats.buffer, floats.byteOffset, floats.length / 2);

/** Gives each vertex the palette's entry for its row's code. An entry is 1, 2 or 4 floats. */
export function fillFromPalette(
  target: Float32Array,
  palette: Float32Array,
  codes: Codes,
  vertexRows: Int32Array,
  skipped: number,
): void {
  const stride = target.length / vertexRows.length;
  if (stride === 1) fillSingles(target, palette, codes, vertexRows, skipped);
  else if (stride === 2)
    fillPairs(pairsOf(target), pairsOf(palette), codes, vertexRows, skipped);
  else fillQuads(pairsOf(target), pairsOf(palette), codes, vertexRows, skipped);
}

// Each kind of array has a loop of its own, which the compiler can then specialise.
function fillSingles(
  target: Float32Array,
  palette: Float32Array,
  codes: Codes,
  vertexRows: Int32Array,
  skipped: number,
): void {
  for (let vertex = 0; vertex < vertexRows.length; vertex++) {
    const row = vertexRows[vertex]!;
    if (row !== skipped) target[vertex] = palette[codes[row]!]!;
  }
}

function fillPairs(
  target: Float64Array,
  palette: Float64Array,
  codes: Codes,
  vertexRows: Int32Array,
  skipped: number,
): void {
  for (let vertex = 0; vertex < vertexRows.length; vertex++) {
    const row = vertexRows[vertex]!;
    if (row !== skipped) target[vertex] = palette[codes[row]!]!;
  }
}

function fillQuads(
  target: Float64Array,
  palette: Float64Array,
  codes: Codes,
  vertexRows: Int32Array,
  skipped: number,
): void {
  for (let vertex = 0; vertex < vertexRows.length; vertex++) {
    const row = vertexRows[vertex]!;
    if (row === skipped) continue;
    const entry = codes[row]! * 2;
    target[vertex * 2] = palette[entry]!;
    target[vertex * 2 + 1] = palette[entry + 1]!;
  }
}

/** Zeroes what is hidden, and gives the rest what the engine last wrote for it, which `own` remembers. */
export function hideOrRestore(
  target: Float32Array,
  own: Int32Array,
  codes: Codes,
  vertexRows: Int32Array,
  skipped: number,
): void {
  const bits = bitsOf(target);
  const shift = Math.log2(bits.length / vertexRows.length);
  for (let at = 0; at < bits.length; at++) {
    const row = vertexRows[at >> shift]!;
    if (row === skipped) continue;
    if (bits[at] !== HIDDEN_BITS) own[at] = bits[at]!;
    bits[at] = codes[row] === HIDDEN ? HIDDEN_BITS : own[at]!;
  }
}
