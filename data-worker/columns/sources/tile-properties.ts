import type { PropertyName } from '../../../addon/model/column-name';
import type { Value } from '../../../addon/model/types';
import type { FeatureRows } from '../../rows/feature-rows';
import { writtenValue } from '../../tiles/float32';
import { numberColumn, plainColumn, textColumn } from '../column';
import type { ColumnSource } from '../source';

/** The names that TileJSON, PostgreSQL, GDAL and Arrow give to types of numbers. */
const NUMERIC_TYPE =
  /^(number|numeric|decimal\d*|real|double( precision)?|float\d*|u?(tiny|small|big)?(int(eger)?|serial)\d*|long|short)\s*(\([\d, ]*\))?$/i;

/** The plain properties of the tiles, which are decoded as a tile arrives. */
export const tileProperties: ColumnSource<FeatureRows> = {
  isInTiles: true,

  provides: (name) => name.kind === 'property',

  load: () => Promise.resolve(),

  read({ tiles, identity, idProperty, schema }, { name }: PropertyName) {
    const raw: (Value | undefined)[] = [];
    tiles.forEach((tile, tileIndex) => {
      const indexes = tile.properties.get(name);
      const fragments = identity.representativesByTile[tileIndex]!;
      for (let i = 0; i < fragments.length; i++)
        raw.push(indexes && writtenValue(tile, indexes[fragments[i]!]!));
    });
    // Ids are names, even where some of them are numbers.
    if (name === idProperty && raw.some((value) => typeof value === 'string'))
      return textColumn(raw);
    return NUMERIC_TYPE.test(String(schema.fields[name]))
      ? numberColumn(raw)
      : plainColumn(raw);
  },

  records: (features, rows) =>
    Array.from(rows, (row) => {
      const { tile, fragment } = features.representativeOf(row);
      return Object.fromEntries(
        Array.from(tile.properties, ([name, indexes]) => [
          name,
          writtenValue(tile, indexes[fragment]!),
        ]),
      );
    }),
};
