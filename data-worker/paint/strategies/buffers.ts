import { FIRST_LABEL, HIDDEN, NO_DATA } from '../../../addon/model/paint-codes';
import type {
  Attribute,
  PaintUpdate,
  PropertyCodes,
  TileRows,
} from '../../../addon/model/protocol';
import { bufferKey, readBuffer } from '../../../addon/model/state-expressions';
import { idReader } from '../../rows/identity';
import type { FeatureRows } from '../../rows/feature-rows';
import { byDistinctValue } from '../distinct';
import {
  type Expression,
  ownValue,
  readsFeature,
  readsFeatureState,
} from '../expressions';
import { Sent } from '../sent';
import {
  type PropertyInputs,
  type PaintJob,
  type PaintStrategy,
} from './strategy';

const LAYER_TYPES = ['fill', 'line', 'circle', 'fill-extrusion'];

/** Gives the page a code for each row, which it writes straight into the engine's paint buffers. */
export class BufferStrategy implements PaintStrategy {
  readonly mode = 'buffers';
  private readonly sent = new Sent<
    { tiles: TileRows[]; properties: Record<string, PropertyCodes> } | undefined
  >();
  private readonly tilesByFeatures = new WeakMap<
    FeatureRows,
    TileRows[] | null
  >();

  canDrive(
    property: string,
    { layer, encodings, selection }: PaintJob,
  ): boolean {
    const style = encodings.findLast(
      (encoding) => encoding.style.property === property,
    )?.style;
    return (
      layer.hasBuffers === true &&
      LAYER_TYPES.includes(layer.type) &&
      readsFeatureState(layer, property) &&
      !(style && 'expr' in style && readsFeature(style.expr)) &&
      this.tilesOf(selection.loaded.features) !== null
    );
  }

  read(attribute: Attribute): Expression {
    return readBuffer(attribute.key);
  }

  changes(properties: PropertyInputs[], job: PaintJob): Partial<PaintUpdate> {
    const after =
      properties.length > 0
        ? {
            tiles: this.tilesOf(job.selection.loaded.features)!,
            properties: Object.fromEntries(
              properties.map((inputs) => [
                inputs.property,
                codesOf(inputs, job),
              ]),
            ),
          }
        : undefined;
    const before = this.sent.exchange(after, job);
    if (!after) return {};
    const hasSameRows = before?.tiles === after.tiles;
    return {
      buffers: {
        rules: job.rules,
        tiles: hasSameRows ? undefined : after.tiles,
        properties: Object.fromEntries(
          Object.entries(after.properties).map(([property, codes]) => [
            property,
            hasSameRows && areSame(before.properties[property], codes)
              ? null
              : codes,
          ]),
        ),
      },
    };
  }

  private tilesOf(features: FeatureRows): TileRows[] | null {
    if (!this.tilesByFeatures.has(features))
      this.tilesByFeatures.set(features, tileRowsOf(features));
    return this.tilesByFeatures.get(features)!;
  }
}

/** `null` unless every fragment has a row, and an id: the engine notes where a fragment's vertices are only if it has one. */
function tileRowsOf({
  tiles,
  identity,
  schema,
}: FeatureRows): TileRows[] | null {
  const found: TileRows[] = [];
  for (const [tileIndex, tile] of tiles.entries()) {
    const { z, x, y, isQueried } = tile;
    const rows = identity.rowsByTile[tileIndex]!;
    if (isQueried || rows.includes(-1)) return null;
    const idOf = idReader(tile, schema.promoteId);
    for (let fragment = 0; fragment < tile.length; fragment++)
      if (idOf(fragment) === null) return null;
    found.push({ z, x, y, rows });
  }
  return found;
}

function codesOf(
  { property, value, hidden }: PropertyInputs,
  { layer, selection }: PaintJob,
): PropertyCodes {
  const { length } = selection.loaded.features;
  const { values, labels = [] } =
    (value && !value.labels
      ? byDistinctValue(value.values as Float64Array)
      : value) ?? {};
  const codes = new (
    labels.length + FIRST_LABEL <= 256 ? Uint8Array : Uint32Array
  )(length + 1);
  if (values) writeLabels(values, codes);
  if (hidden) writeHidden(hidden.values as Uint8Array, codes);
  return {
    codes,
    labels,
    valueKey: value && bufferKey(value.key),
    hiddenKey: hidden && bufferKey(hidden.key),
    keepsOwn: !value && readsFeature(ownValue(layer, property)),
  };
}

function writeLabels(
  values: Attribute['values'],
  codes: PropertyCodes['codes'],
): void {
  // `NaN | 0` is 0, which is `NO_DATA`.
  for (let row = 0; row < values.length; row++)
    codes[row] = (values[row]! + FIRST_LABEL) | NO_DATA;
}

function writeHidden(passing: Uint8Array, codes: PropertyCodes['codes']): void {
  // Without a branch, which unordered data would mispredict.
  for (let row = 0; row < passing.length; row++)
    codes[row] = HIDDEN + (codes[row]! - HIDDEN) * passing[row]!;
}

function areSame(
  before: PropertyCodes | undefined,
  after: PropertyCodes,
): boolean {
  return (
    before !== undefined &&
    before.valueKey === after.valueKey &&
    before.hiddenKey === after.hiddenKey &&
    before.keepsOwn === after.keepsOwn &&
    haveSameItems(before.labels, after.labels) &&
    haveSameItems(before.codes, after.codes)
  );
}

function haveSameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
