import {
  parquetMetadataAsync,
  parquetSchema,
  type AsyncBuffer,
  type FileMetaData,
} from 'hyparquet';
import { decompressBrotli } from 'hyparquet-compressors';
import { snappyUncompressor } from 'hysnappy';
import { CODECS } from '../../data-worker/values/parquet-types/codecs';
import {
  ParquetColumns,
  type StoredColumn,
} from '../../data-worker/values/parquet-types/columns';
import { decoding, storedOf, type InputFile } from '../files/file';
import { cellOf, withoutZeroMilliseconds } from '../records';
import type { Table } from '../table';

const FORMAT = 'Parquet file';

const compressors = {
  ...CODECS,
  BROTLI: decompressBrotli,
  // This is quicker than the built-in one, but a page's policy may forbid WebAssembly.
  ...(globalThis.process?.versions?.node && { SNAPPY: snappyUncompressor() }),
};

interface Column {
  cells: unknown[];
  convert: (cell: unknown) => unknown;
}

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
    for await (const group of this.storedGroups(names))
      yield group.map(({ cells, convert }) =>
        cells.map((cell) => convert(cell)),
      );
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
        const names = places.map((i) => columns[i]!);
        for await (const group of this.storedGroups(names)) {
          for (let row = 0; row < group[0]!.cells.length; row++) {
            const cells = blank.slice();
            for (let i = 0; i < places.length; i++) {
              const column = group[i]!;
              cells[places[i]!] = cellOf(column.convert(column.cells[row]));
            }
            visit(cells, ++line);
          }
        }
      },
    };
  }

  private async *storedGroups(
    names: readonly string[],
  ): AsyncIterable<Column[]> {
    let rowStart = 0;
    for (const group of this.metadata.row_groups) {
      const rowEnd = rowStart + Number(group.num_rows);
      const columns = await decoding(this.path, FORMAT, () =>
        this.values.read(this.file, names, rowStart, rowEnd),
      );
      yield columns.map((column, i) => this.joined(names[i]!, column));
      rowStart = rowEnd;
    }
  }

  private joined(
    name: string,
    { pages, convert = (cell) => cell }: StoredColumn,
  ): Column {
    const cells: unknown[] = [];
    for (const page of pages)
      for (let i = 0; i < page.length; i++) cells.push(page[i]);
    if (this.values.zoneOf(name) === undefined) return { cells, convert };
    return {
      cells,
      convert(cell) {
        const time = convert(cell) as string | null;
        return time && withoutZeroMilliseconds(time);
      },
    };
  }
}
