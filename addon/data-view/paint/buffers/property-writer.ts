import type { PaintBuffer } from '../../map/internals/paint-buffers';
import { FIRST_LABEL, HIDDEN } from '../../../model/paint-codes';
import type { PropertyCodes } from '../../../model/protocol';
import { fillFromPalette, hideOrRestore, type Runs } from './fill';

/** For each buffer that keeps the engine's values: those values, some of which are now hidden. */
const ownValues = new WeakMap<object, Int32Array>();

/** Writes one paint property's codes, for one update. */
export class PropertyWriter {
  private readonly palettes = new WeakMap<
    object,
    Map<number | undefined, ReturnType<PaintBuffer['evaluate']>>
  >();

  constructor(private readonly property: PropertyCodes) {}

  /** The feature state under which the property's expression gives a row's paint. */
  stateOf(row: number): Record<string, unknown> {
    return this.stateFor(this.property.codes[row]!, {});
  }

  /** `buffers` are one tile's, and all take the same values. */
  write([buffer, ...copies]: PaintBuffer[], runs: Runs): void {
    const { codes, keepsOwn } = this.property;
    const { floats, stride, identity } = buffer!;
    if (keepsOwn) {
      if (!ownValues.has(identity))
        ownValues.set(identity, new Int32Array(floats.length));
      return hideOrRestore(
        floats,
        stride,
        ownValues.get(identity)!,
        codes,
        runs,
      );
    }
    const palette = this.paletteFor(buffer!);
    fillFromPalette(floats, stride, palette.floats, codes, runs);
    buffer!.reach(palette.max);
    for (const copy of copies) copy.floats.set(floats);
  }

  /** The engine evaluates each code once, so every value is exactly what feature state would give. */
  private paletteFor(buffer: PaintBuffer): ReturnType<PaintBuffer['evaluate']> {
    const { expression, zoom } = buffer;
    if (!this.palettes.has(expression))
      this.palettes.set(expression, new Map());
    const byZoom = this.palettes.get(expression)!;
    if (!byZoom.has(zoom)) {
      const state = {};
      byZoom.set(
        zoom,
        buffer.evaluate(FIRST_LABEL + this.property.labels.length, (code) =>
          this.stateFor(code, state),
        ),
      );
    }
    return byZoom.get(zoom)!;
  }

  private stateFor(
    code: number,
    state: Record<string, unknown>,
  ): Record<string, unknown> {
    const { labels, valueKey, hiddenKey } = this.property;
    if (valueKey)
      state[valueKey] = code < FIRST_LABEL ? null : labels[code - FIRST_LABEL];
    if (hiddenKey) state[hiddenKey] = code === HIDDEN ? 1 : null;
    return state;
  }
}
