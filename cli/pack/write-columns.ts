import { writeFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { IDS, pathOf, stampOf } from '../../addon/model/column-files';
import {
  encodeParquet,
  parquetColumn,
  type ParquetColumn,
} from '../columns/parquet';
import type { ColumnPlan } from '../columns/plan';
import { cellRuns, propertyRuns } from '../columns/runs';
import type { Property } from '../../readers/cube/plain-column';
import { counted } from '../../readers/messages';
import { releaseFolder, type PlainValue } from '../tile-set';
import type { Draft } from './output';
import type { Progress } from './progress';

export interface ColumnSizes {
  count: number;
  bytes: number;
  largest: number;
}

/** Moves each shape's value to its row. */
function byRow(
  values: ArrayLike<PlainValue | undefined>,
  rows: Uint32Array,
): (PlainValue | null)[] {
  const cells = new Array<PlainValue | null>(rows.length).fill(null);
  for (let shape = 0; shape < values.length; shape++) {
    const value = values[shape];
    if (value !== undefined && !Number.isNaN(value))
      cells[rows[shape]!] = value;
  }
  return cells;
}

/** Writes every value file. Besides the cube, only one run is in memory at a time. */
export async function writeColumns(
  { files, rows, ids, properties, cube }: ColumnPlan,
  draft: Draft,
  progress: Progress,
): Promise<ColumnSizes> {
  const { release, blockRows } = files;
  const blocks = Math.ceil(rows.length / blockRows);
  const runs = {
    properties: propertyRuns(files),
    cells: cellRuns(files, cube?.dict),
  };
  const total = blocks * (1 + runs.properties.length + runs.cells.length);
  const sizes: ColumnSizes = { count: 0, bytes: 0, largest: 0 };

  async function writeRun(
    file: string,
    columns: ParquetColumn[],
  ): Promise<void> {
    for (let block = 0; block < blocks; block++) {
      const bytes = encodeParquet(
        columns,
        [block * blockRows, (block + 1) * blockRows],
        stampOf(release, block, file),
      );
      const path = `${releaseFolder(release)}/${pathOf(block, file)}`;
      writeFileSync(draft.pathFor(path), bytes);
      sizes.count++;
      sizes.bytes += bytes.length;
      sizes.largest = Math.max(sizes.largest, bytes.length);
    }
    progress.show(
      () =>
        `Wrote ${sizes.count.toLocaleString('en-US')} of ${counted(total, 'value file')}`,
    );
    // Yields to the event loop, so that Ctrl-C is handled.
    await setImmediate();
  }

  const plain = (name: string, { type, values }: Property): ParquetColumn =>
    parquetColumn(name, type, byRow(values, rows));

  await writeRun(IDS.file, [plain(IDS.column, ids)]);
  for (const { file, columns } of runs.properties) {
    await writeRun(
      file,
      columns.map(({ name, index }) => plain(name, properties[index]!)),
    );
  }
  for (const { file, columns } of runs.cells) {
    await writeRun(
      file,
      columns.map(({ name, index }) =>
        parquetColumn(name, 'Number', byRow(cube!.columns[index] ?? [], rows)),
      ),
    );
  }
  return sizes;
}
