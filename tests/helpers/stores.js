// The same features, with their values in each place that a view can take them from.
import { cellsOf, columnFiles, parquetOf } from './column-files';
import { contentOf, vectorSource } from './tiles';

export const STORES = ['rows', 'parquet', 'files', 'load'];

/** A `load` table over `{ id, cube }` rows. */
function serverOf(rows, dict) {
  const keys = cellsOf(dict).map((cell) => JSON.stringify(cell));
  const cubes = new Map(rows.map(({ id, cube }) => [id, cube]));
  return {
    dict,
    load: async ({ cells, ids }) =>
      cells.map((cell) =>
        ids.map((id) => cubes.get(id)[keys.indexOf(JSON.stringify(cell))]),
      ),
  };
}

/** A long `rows` table, for a dictionary whose last level is `kpi`. */
function longTableOf(rows, { kpi: values, ...levels }) {
  const keep = [...new Set(rows.flatMap(Object.keys))].filter(
    (name) => name !== 'id' && name !== 'cube',
  );
  const long = rows.flatMap(({ id, cube, ...plain }) =>
    cellsOf(levels).map((cell, i) => ({
      code: id,
      ...plain,
      ...cell,
      ...Object.fromEntries(
        values.map((name, at) => [name, cube[i * values.length + at]]),
      ),
    })),
  );
  return { rows: long, levels: Object.keys(levels), values, keep };
}

/**
 * Takes the values out of a `vectorSource` whose features have a `code` and packed KPIs, and gives `{ source, table }`.
 * Parquet takes the plain properties, `load` the KPIs, and the others both. Any other source is left as it is.
 */
export function moveValues(store, source) {
  const { features, tileJson, ...options } = contentOf(source) ?? {};
  const { dict, ...described } = tileJson ?? {};
  if (!store || !dict?.kpi) return { source };

  const rows = features.map(({ properties: { code, data, ...plain } }) => ({
    id: code,
    cube: JSON.parse(data),
    ...plain,
  }));
  const served = new Map();
  const tilesWith = (keep, json) =>
    vectorSource(
      features.map((one) => ({ ...one, properties: keep(one.properties) })),
      {
        ...options,
        tileJson: { ...described, ...json },
        intercept: (path) => options.intercept?.(path) ?? served.get(path),
      },
    );
  const onlyCode = ({ code }) => ({ code });

  if (store === 'rows')
    return {
      source: tilesWith(onlyCode),
      table: { ...longTableOf(rows, dict), id: 'code' },
    };
  if (store === 'load') {
    const plain = (properties) =>
      Object.fromEntries(
        Object.entries(properties).filter(([name]) => name !== 'data'),
      );
    return { source: tilesWith(plain), table: serverOf(rows, dict) };
  }
  const { files, values } = columnFiles(rows, dict);
  if (store === 'parquet') {
    const tiles = tilesWith(({ code, data }) => ({ code, data }), { dict });
    const columns = ['id', ...values.properties].map((name) => [
      name === 'id' ? 'code' : name,
      rows.map((row) => row[name]),
    ]);
    served.set('table.parquet', parquetOf(columns));
    const url = tiles.url.replace('tiles.json', 'table.parquet');
    return { source: tiles, table: { url, id: 'code' } };
  }
  for (const [path, bytes] of files) served.set(values.url + path, bytes);
  const format = {
    version: 2,
    id: 'code',
    data: 'data',
    features: rows.length,
  };
  return {
    source: tilesWith(onlyCode, {
      dict,
      vector_data_view: { ...format, values },
    }),
    served,
  };
}
