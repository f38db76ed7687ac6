import type { ListedRows } from '../../rows/listed-rows';
import { numberColumn, textColumn } from '../column';
import type { ColumnSource } from '../source';

/** The one property that listed rows hold themselves: their id. */
export const listedIds: ColumnSource<ListedRows> = {
  isInTiles: false,

  provides: (name) => name.kind === 'property',

  load: () => Promise.resolve(),

  // Ids are names, even where some of them are numbers.
  read: ({ ids }) =>
    ids.some((id) => typeof id === 'string')
      ? textColumn(ids)
      : numberColumn(ids),

  records: ({ ids, idProperty }, rows) =>
    Array.from(rows, (row) => ({ [idProperty]: ids[row] })),
};
