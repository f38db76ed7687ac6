import type { CellName } from '../../../addon/model/column-name';
import { cubeSize } from '../../../addon/model/dictionary';
import type { ColumnSource } from '../source';

/** The cube's cells, from the packed text in each tile. */
export const packedText: ColumnSource = {
  isInTiles: true,

  provides: (name) => name.kind === 'cell',

  // The text came with the tiles, so loading a column only has to find it there.
  load({ tiles }, { columns, rows }) {
    if (!rows)
      for (const { index } of columns as CellName[])
        for (const { packed } of tiles) packed?.cube.decodeColumn(index);
    return Promise.resolve();
  },

  read(table, { index }: CellName, values = new Float64Array(table.length)) {
    let row = 0;
    table.tiles.forEach(({ packed }, tileIndex) => {
      const fragments = table.identity.representativesByTile[tileIndex]!;
      const part = values.subarray(row, (row += fragments.length));
      if (packed) packed.cube.gather(index, fragments, part);
      else part.fill(NaN);
    });
    return { values };
  },

  valueAt(table, { index }: CellName, row) {
    const { tile, fragment } = table.representativeOf(row);
    const value = tile.packed?.cube.get(fragment, index) ?? NaN;
    return Number.isNaN(value) ? null : value;
  },

  records(table, rows) {
    const { dataProperty, dict } = table.schema;
    return Array.from(rows, (row) => {
      if (dataProperty === undefined) return {};
      const { tile, fragment } = table.representativeOf(row);
      return {
        [dataProperty]:
          tile.packed?.cube.row(fragment) ??
          new Array(dict ? cubeSize(dict) : 0).fill(null),
      };
    });
  },
};
