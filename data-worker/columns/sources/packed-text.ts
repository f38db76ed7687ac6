import type { CellName } from '../../../addon/model/column-name';
import { cubeSize } from '../../../addon/model/dictionary';
import type { FeatureRows } from '../../rows/feature-rows';
import type { ColumnSource } from '../source';

/** The cube's cells, from the packed text in each tile. */
export const packedText: ColumnSource<FeatureRows> = {
  isInTiles: true,

  provides: (name) => name.kind === 'cell',

  // The text came with the tiles, so loading a column only has to find it there.
  load({ tiles }, { columns, rows }) {
    if (!rows)
      for (const { index } of columns as CellName[])
        for (const { packed } of tiles) packed?.cube.decodeColumn(index);
    return Promise.resolve();
  },

  read(
    features,
    { index }: CellName,
    values = new Float64Array(features.length),
  ) {
    let row = 0;
    features.tiles.forEach(({ packed }, tileIndex) => {
      const fragments = features.identity.representativesByTile[tileIndex]!;
      const part = values.subarray(row, (row += fragments.length));
      if (packed) packed.cube.gather(index, fragments, part);
      else part.fill(NaN);
    });
    return { values };
  },

  valueAt(features, { index }: CellName, row) {
    const { tile, fragment } = features.representativeOf(row);
    const value = tile.packed?.cube.get(fragment, index) ?? NaN;
    return Number.isNaN(value) ? null : value;
  },

  records(features, rows) {
    const { dataProperty, dict } = features.schema;
    return Array.from(rows, (row) => {
      if (dataProperty === undefined) return {};
      const { tile, fragment } = features.representativeOf(row);
      return {
        [dataProperty]:
          tile.packed?.cube.row(fragment) ??
          new Array(dict ? cubeSize(dict) : 0).fill(null),
      };
    });
  },
};
