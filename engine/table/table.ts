import type { ColumnName } from '../../addon/data-view/fields';
import { unknownName } from '../../addon/data-view/messages';
import type { SourceSchema } from '../../addon/data-view/protocol';
import type { FeatureId, Value } from '../../addon/data-view/types';
import { Cache } from '../cache';
import type { Tile } from '../tiles/tile';
import { toNumber } from '../values';
import { type Column, numberColumn, textColumn } from './column';
import { identify, type Identity } from './identity';

const CACHED_COLUMNS = 8;

/** The features of a set of tiles, each once. */
export class Table {
  readonly identity: Identity;
  /** The property that holds ids; `undefined` where they are the features' own. */
  readonly idProperty: string | undefined;
  /** Whether the app said that features with the same id are one. */
  readonly isVouchedFor: boolean;
  private readonly columns = new Cache(CACHED_COLUMNS);

  constructor(
    readonly tiles: Tile[],
    readonly schema: SourceSchema,
    properties: readonly string[],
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
    this.isVouchedFor =
      uniqueId !== undefined &&
      !(meansOwnId && schema.sourceLayer === undefined);
    this.identity = identify(tiles, this.idProperty, this.isVouchedFor);
    this.releaseBytes();
  }

  get length(): number {
    return this.identity.ids.length;
  }

  /** Whether a row's id names it alone. */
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

  /** The piece that holds a row's properties. */
  leaderOf(row: number): { tile: Tile; piece: number } {
    const { leadersByTile } = this.identity;
    let index = 0;
    while (row >= leadersByTile[index]!.length)
      row -= leadersByTile[index++]!.length;
    return { tile: this.tiles[index]!, piece: leadersByTile[index]![row]! };
  }

  column(name: ColumnName): Column {
    return this.columns.get(JSON.stringify(name), () =>
      typeof name === 'number'
        ? { values: this.cell(name) }
        : this.plainColumn(name),
    );
  }

  /** One cell of every row's cube, bypassing the cache. */
  cell(index: number, target = new Float64Array(this.length)): Float64Array {
    let row = 0;
    this.tiles.forEach(({ packed }, tileIndex) => {
      const leaders = this.identity.leadersByTile[tileIndex]!;
      const part = target.subarray(row, (row += leaders.length));
      if (packed) packed.cube.gather(index, leaders, part);
      else part.fill(NaN);
    });
    return target;
  }

  private plainColumn(name: string): Column {
    const raw: (Value | undefined)[] = [];
    this.tiles.forEach(({ properties, values }, tileIndex) => {
      const indexes = properties.get(name);
      const leaders = this.identity.leadersByTile[tileIndex]!;
      for (let i = 0; i < leaders.length; i++)
        raw.push(indexes && values[indexes[leaders[i]!]!]);
    });
    // Ids are names, even where some of them are numbers.
    if (
      name === this.idProperty &&
      raw.some((value) => typeof value === 'string')
    )
      return textColumn(raw);
    const isNumeric =
      /^number$/i.test(String(this.schema.fields[name])) ||
      raw.some((value) => typeof value === 'number');
    return isNumeric ? numberColumn(raw) : textColumn(raw);
  }

  private releaseBytes(): void {
    const isAllNamed = this.identity.rowById.size === this.length;
    this.tiles.forEach(({ packed }, tileIndex) => {
      if (
        packed &&
        (isAllNamed ||
          this.identity.rowsByTile[tileIndex]!.every((row) =>
            this.isNamed(row),
          ))
      )
        packed.textOf = undefined;
    });
  }
}
