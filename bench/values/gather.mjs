// Stands in for pack's reader, so that a cube of 200 million cells needs no CSV file.
import { gather as gatherShapes } from '../../cli/pack/gather';
import { cellsOf, dictOf, valueAt } from './cube.mjs';

export async function gather(...args) {
  const size = JSON.parse(process.env.CUBE_SIZE);
  const columns = cellsOf(size).map(([day, kpi]) => {
    const column = new Float64Array(size.features);
    for (let row = 0; row < column.length; row++)
      column[row] = valueAt(row, day, kpi);
    return column;
  });
  const hasRow = new Uint8Array(size.features).fill(1);
  return {
    ...(await gatherShapes(...args)),
    cube: { dict: dictOf(size), columns, hasRow },
  };
}
