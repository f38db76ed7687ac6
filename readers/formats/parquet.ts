import {
  parquetMetadataAsync,
  parquetSchema,
  type AsyncBuffer,
  type FileMetaData,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { ParquetColumns } from '../../data-worker/values/parquet-types/columns';
import { decoding, storedOf, type InputFile } from '../files/file';
import { cellOf, withoutZeroMilliseconds } from '../records';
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
  private readonly values: ParquetColumns;

  private constructor(
    readonly path: string,
    private readonly file: AsyncBuffer,
    readonly metadata: FileMetaData,
  ) {
    this.values = new ParquetColumns(metadata, compressors);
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
      zones: columns.map((name) => this.values.zoneOf(name)),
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
    const columns = await this.values.read(this.file, names, rowStart, rowEnd);
    return columns.map((pages, i) => {
      const isTime = this.values.zoneOf(names[i]!) !== undefined;
      const values: unknown[] = [];
      for (const page of pages) {
        for (const value of page as unknown[]) {
          values.push(
            isTime && value ? withoutZeroMilliseconds(value as string) : value,
          );
        }
      }
      return values;
    });
  }
}
