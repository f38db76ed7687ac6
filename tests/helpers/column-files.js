// The columns layout, written from its documentation rather than by `pack`.
import { parquetWriteBuffer } from 'hyparquet-writer';

const TYPES = { number: 'DOUBLE', string: 'STRING', boolean: 'BOOLEAN' };

/** A Parquet file of `[name, values]` pairs. */
export const parquetOf = (columns, options) =>
  parquetWriteBuffer({
    columnData: columns.map(([name, values, type]) => ({
      name,
      data: values.map((value) => value ?? null),
      type:
        type ?? TYPES[typeof (values.find((v) => (v ?? null) !== null) ?? 0)],
    })),
    ...options,
  });

/** Every combination of a dictionary's members, in the order of its cube. */
export const cellsOf = (dict) =>
  Object.entries(dict).reduce(
    (cells, [level, members]) =>
      cells.flatMap((cell) => members.map((m) => ({ ...cell, [level]: m }))),
    [{}],
  );

const piecesOf = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );

/** `rows` are `{ id, cube, ...properties }`. Returns the TileJSON's `values`, and the files by their path below its `url`. */
export function columnFiles(rows, dict, options = {}) {
  const { blockRows = 2, runWidth = 3, release = 'one' } = options;
  const { along = Object.keys(dict)[0] } = options;
  const properties = [...new Set(rows.flatMap(Object.keys))].filter(
    (name) => name !== 'id' && name !== 'cube',
  );
  const { [along]: members, ...others } = dict;
  const indexes = new Map(
    cellsOf(dict).map((cell, index) => [Object.values(cell).join(), index]),
  );
  const cells = cellsOf({ ...others, [along]: members }).map((cell) =>
    indexes.get(
      Object.keys(dict)
        .map((level) => cell[level])
        .join(),
    ),
  );

  const files = new Map();
  piecesOf(rows, blockRows).forEach((block, number) => {
    const write = (file, names, read) => {
      const path = `${number}/${file}.parquet`;
      const columns = names.map((name) => [
        String(name),
        block.map((row) => read(row, name)),
      ]);
      const kvMetadata = [
        { key: 'vector_data_view', value: `${release}/${path}` },
      ];
      files.set(path, parquetOf(columns, { kvMetadata }));
    };
    write('ids', ['id'], (row) => row.id);
    piecesOf(cells, runWidth).forEach((run, i) =>
      write(`cells-${i}`, run, (row, index) => row.cube[index]),
    );
    piecesOf(properties, runWidth).forEach((run, i) =>
      write(`properties-${i}`, run, (row, name) => row[name]),
    );
  });
  const url = 'values/';
  return {
    files,
    values: { url, release, blockRows, runWidth, along, properties },
  };
}
