import { unknownName } from '../../addon/model/messages';
import type { MapFeature, SourceSchema } from '../../addon/model/protocol';
import type { FeatureId } from '../../addon/model/types';
import {
  hasReleasedPackedText,
  matchesProperties,
  releasePackedText,
} from '../tiles/fragments';
import type { Tile } from '../tiles/tile';
import type { IdIndex } from './id-index';
import { identify, type Identity, idReader } from './identity';
import { RowSet } from './row-set';

/** Thrown for tiles whose packed text was let go, and is needed after all. */
export class TilesNeededError extends Error {
  constructor(readonly keys: number[]) {
    super('Some tiles must be sent again.');
  }
}

/** The features of a set of tiles, each once, as rows. */
export class FeatureRows extends RowSet {
  readonly identity: Identity;
  readonly ids: Identity['ids'];
  readonly rowById: IdIndex;
  readonly idProperty: string | undefined;
  /** Whether the app named a `uniqueId`, so that all fragments with one id are one feature. */
  readonly hasUniqueId: boolean;

  constructor(
    readonly tiles: Tile[],
    readonly schema: SourceSchema,
    properties: readonly string[],
    filterReadsPackedText: boolean,
  ) {
    super();
    const { uniqueId, promoteId } = schema;
    const isGeoJson = schema.sourceLayer === undefined;
    const isUnknown = uniqueId !== undefined && !properties.includes(uniqueId);
    const meansOwnId =
      uniqueId === 'id' &&
      isUnknown &&
      !tiles.some((tile) => tile.properties.has('id'));
    if (isUnknown && !meansOwnId && properties.length > 0)
      throw unknownName('uniqueId property', uniqueId, properties);
    this.idProperty = meansOwnId ? undefined : (uniqueId ?? promoteId);
    // The engines lose a GeoJSON feature's own id unless it is a number.
    this.hasUniqueId = uniqueId !== undefined && !(meansOwnId && isGeoJson);
    this.identity = identify(
      tiles,
      this.idProperty,
      this.hasUniqueId,
      isGeoJson,
    );
    this.ids = this.identity.ids;
    this.rowById = this.identity.rowById;
    this.settlePackedText(filterReadsPackedText);
  }

  /** Whether no other row has this row's id. */
  isNamed(row: number): boolean {
    const id = this.ids[row] ?? null;
    return id !== null && this.rowById.get(id) !== undefined;
  }

  idsIn(property: string): readonly (FeatureId | null)[] {
    const { ids, representativesByTile } = this.identity;
    if (property === this.idProperty) return ids;
    return this.tiles.flatMap((tile, tileIndex) =>
      Array.from(representativesByTile[tileIndex]!, idReader(tile, property)),
    );
  }

  numbers(): Float64Array {
    const numbers = new Float64Array(this.length);
    let row = 0;
    this.tiles.forEach(({ ids }, tileIndex) => {
      for (const fragment of this.identity.representativesByTile[tileIndex]!)
        numbers[row++] = ids[fragment]!;
    });
    return numbers;
  }

  /** Without a `uniqueId`, a property that is named as the table's key is a surer match than the features' own ids. */
  keysFor(column: string | undefined): readonly (FeatureId | null)[] {
    const isProperty =
      column !== undefined &&
      !this.hasUniqueId &&
      this.tiles.some((tile) => tile.properties.has(column));
    return isProperty ? this.idsIn(column) : this.ids;
  }

  /** Without an id of its own, a feature is known only by its properties. */
  override rowOfPicked(picked: MapFeature): number | undefined {
    const named = super.rowOfPicked(picked);
    if (named !== undefined) return named;
    const { dataProperty } = this.schema;
    for (let row = 0; row < this.length; row++) {
      if (this.isNamed(row)) continue;
      const { tile, fragment } = this.representativeOf(row);
      if (matchesProperties(tile, fragment, picked.properties, dataProperty))
        return row;
    }
    return undefined;
  }

  /** The fragment that holds a row's properties. */
  representativeOf(row: number): { tile: Tile; fragment: number } {
    const { representativesByTile } = this.identity;
    let index = 0;
    while (row >= representativesByTile[index]!.length)
      row -= representativesByTile[index++]!.length;
    return {
      tile: this.tiles[index]!,
      fragment: representativesByTile[index]![row]!,
    };
  }

  /** Packed text is needed only by a layer's filter that reads it, and to find a feature without an id of its own. A later tile may show that an id is shared. */
  private settlePackedText(isRead: boolean): void {
    const isAllNamed = this.rowById.size === this.length;
    const needed: number[] = [];
    this.tiles.forEach((tile, tileIndex) => {
      const rows = this.identity.rowsByTile[tileIndex]!;
      if (!isRead && (isAllNamed || rows.every((row) => this.isNamed(row))))
        releasePackedText(tile);
      else if (hasReleasedPackedText(tile)) needed.push(tile.key);
    });
    if (needed.length > 0) throw new TilesNeededError(needed);
  }
}
