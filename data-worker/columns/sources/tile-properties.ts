import type { PropertyName } from '../../../addon/data-view/shared/column-name';
import type { Value } from '../../../addon/data-view/shared/types';
import { propertyOf } from '../../tiles/tile';
import { numberColumn, textColumn } from '../column';
import type { ColumnSource } from '../source';

/** The plain properties of the tiles, which are decoded as a tile arrives. */
export const tileProperties: ColumnSource = {
  provides: (name) => name.kind === 'property',

  load: () => Promise.resolve(),

  read({ tiles, identity, idProperty, schema }, { name }: PropertyName) {
    const raw: (Value | undefined)[] = [];
    tiles.forEach(({ properties, values }, tileIndex) => {
      const indexes = properties.get(name);
      const fragments = identity.representativesByTile[tileIndex]!;
      for (let i = 0; i < fragments.length; i++)
        raw.push(indexes && values[indexes[fragments[i]!]!]);
    });
    // Ids are names, even where some of them are numbers.
    if (name === idProperty && raw.some((value) => typeof value === 'string'))
      return textColumn(raw);
    const isNumeric =
      /^number$/i.test(String(schema.fields[name])) ||
      raw.some((value) => typeof value === 'number');
    return isNumeric ? numberColumn(raw) : textColumn(raw);
  },

  record(table, row) {
    const { tile, fragment } = table.representativeOf(row);
    return Object.fromEntries(
      [...tile.properties.keys()]
        .map((name) => [name, propertyOf(tile, fragment, name)] as const)
        .filter(([, value]) => value !== undefined),
    );
  },
};
