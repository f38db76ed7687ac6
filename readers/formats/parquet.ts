import {
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type AsyncBuffer,
  type ColumnData,
  type FileMetaData,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { shortestDecimal } from '../../data-worker/tiles/float32';
import { decoding, storedOf, type InputFile } from '../files/file';
import { cellOf } from '../records';
import type { Table } from '../table';

const FORMAT = 'Parquet file';

async function bufferOf(file: InputFile): Promise<AsyncBuffer> {
  const stored = await storedOf(file);
  return {
    byteLength: stored.size,
    slice: async (start, end = stored.size) =>
      (await stored.slice(start, end)).buffer,
  };
}

/** A Parquet file, read a row group at a time. */
export class ParquetFile {
  readonly columns: string[];

  private constructor(
    readonly path: string,
    private readonly file: AsyncBuffer,
    readonly metadata: FileMetaData,
  ) {
    this.columns = parquetSchema(metadata).children.map(
      ({ element }) => element.name,
    );
  }

  static open(input: InputFile): Promise<ParquetFile> {
    return decoding(input.path, FORMAT, async () => {
      const file = await bufferOf(input);
      return new ParquetFile(
        input.path,
        file,
        await parquetMetadataAsync(file),
      );
    });
  }

  /** The values of these columns, for each row group in turn. */
  async *groups(names: readonly string[]): AsyncIterable<unknown[][]> {
    let rowStart = 0;
    for (const group of this.metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      yield await decoding(this.path, FORMAT, () =>
        this.read(names, rowStart, rowEnd),
      );
      rowStart = rowEnd;
    }
  }

  toTable(): Table {
    const { path, columns } = this;
    return {
      path,
      columns,
      unit: 'row',
      scan: async (visit, needed = [...columns.keys()]) => {
        const places = [...new Set(needed)];
        const blank = columns.map(() => '');
        let line = 0;
        for await (const group of this.groups(places.map((i) => columns[i]!))) {
          for (let row = 0; row < group[0]!.length; row++) {
            const cells = blank.slice();
            places.forEach(
              (place, i) => (cells[place] = cellOf(group[i]![row])),
            );
            visit(cells, ++line);
          }
        }
      },
    };
  }

  private async read(
    names: readonly string[],
    rowStart: number,
    rowEnd: number,
  ): Promise<unknown[][]> {
    const { file, metadata } = this;
    const pages: ColumnData[] = [];
    await parquetRead({
      ...{ file, metadata, compressors, rowStart, rowEnd },
      columns: [...names],
      onChunk: (page) => pages.push(page),
    });
    pages.sort((a, b) => a.rowStart - b.rowStart);
    return names.map((name) => {
      const isFloat = metadata.schema.some(
        (element) => element.name === name && element.type === 'FLOAT',
      );
      const values: unknown[] = [];
      for (const { columnName, columnData } of pages) {
        if (columnName !== name) continue;
        for (const value of columnData as Iterable<unknown>) {
          const isRounded = isFloat && typeof value === 'number';
          values.push(isRounded ? shortestDecimal(value) : value);
        }
      }
      if (values.length === rowEnd - rowStart) return values;
      throw new Error(`"${name}" lacks some of its rows`);
    });
  }
}
