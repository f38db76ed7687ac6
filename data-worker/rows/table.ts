import { unknownName } from '../../addon/model/messages';
import type { SourceSchema } from '../../addon/model/protocol';
import type { FeatureId } from '../../addon/model/types';
import { hasReleasedPackedText, releasePackedText } from '../tiles/fragments';
import type { Tile } from '../tiles/tile';
import { toNumber } from '../../addon/model/values';
import { identify, type Identity, idReader } from './identity';

/** Thrown for tiles whose packed text was let go, and is needed after all. */
export class TilesNeededError extends Error {
  constructor(readonly keys: number[]) {
    super('Some tiles must be sent again.');
  }
}

/** The features of a set of tiles, each once, as rows. Their values are in `Columns`. */
export class FeatureTable {
  readonly identity: Identity;
  /** The property that holds ids; `undefined` where they are the features' own. */
  readonly idProperty: string | undefined;
  /** Whether the app named a `uniqueId`, so that all fragments with one id are one feature. */
  readonly hasUniqueId: boolean;

  constructor(
    readonly tiles: Tile[],
    readonly schema: SourceSchema,
    properties: readonly string[],
    filterReadsPackedText: boolean,
  ) {
    const { uniqueId, promoteId } = schema;
    const isUnknown = uniqueId !== undefined && !properties.includes(uniqueId);
    const meansOwnId =
      uniqueId === 'id' &&
      isUnknown &&
      !tiles.some((tile) => tile.properties.has('id'));
    if (isUnknown && !meansOwnId && properties.length > 0)
      throw unknownName('uniqueId property', uniqueId, properties);
    this.idProperty = meansOwnId ? undefined : (uniqueId ?? promoteId);
    // The engines lose a GeoJSON feature's own id unless it is a number.
    this.hasUniqueId =
      uniqueId !== undefined &&
      !(meansOwnId && schema.sourceLayer === undefined);
    this.identity = identify(tiles, this.idProperty, this.hasUniqueId);
    this.settlePackedText(filterReadsPackedText);
  }

  get length(): number {
    return this.identity.ids.length;
  }

  /** Whether no other row has this row's id. */
  isNamed(row: number): boolean {
    const id = this.identity.ids[row] ?? null;
    return id !== null && this.identity.rowById.get(id) !== undefined;
  }

  /** The row of an id. `7` also finds `"7"`, and the reverse, since ids often pass through URLs. */
  rowOf(id: FeatureId): number | undefined {
    const { rowById } = this.identity;
    const twin = typeof id === 'number' ? String(id) : toNumber(id);
    return (
      rowById.get(id) ??
      (String(twin) === String(id) ? rowById.get(twin) : undefined)
    );
  }

  /** Each row's value of a property that serves as an id. */
  idsIn(property: string): readonly (FeatureId | null)[] {
    const { ids, representativesByTile } = this.identity;
    if (property === this.idProperty) return ids;
    return this.tiles.flatMap((tile, tileIndex) =>
      Array.from(representativesByTile[tileIndex]!, idReader(tile, property)),
    );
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
    const isAllNamed = this.identity.rowById.size === this.length;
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
