import {
  type AsyncBuffer,
  type FileMetaData,
  parquetMetadataAsync,
  parquetSchema,
} from 'hyparquet';
import { toError } from '../../addon/model/messages';
import { LoadError, type TableColumn } from '../../addon/model/table-protocol';
import { toPlainValue } from '../../addon/model/values';
import { CODECS } from './parquet-types/codecs';
import { ParquetColumns } from './parquet-types/columns';

/** Enough for the footer of several hundred columns. A longer one takes a second request. */
const FOOTER_BYTES = 65_536;

/** Throws unless these bytes, which start a file, are Parquet. */
export function checkStart(url: string, bytes: ArrayBuffer): void {
  const start = new TextDecoder().decode(bytes.slice(0, 64));
  if (start.startsWith('PAR1')) return;
  throw new LoadError(
    /^\s*</.test(start)
      ? `${url} is a web page, not a Parquet file. Servers often send one for a missing file, so check the path.`
      : `${url} is not a Parquet file.`,
  );
}

/** What a Parquet file's footer says, and a way to read its columns. */
export class Parquet {
  /** The columns that hold one plain value a row. */
  readonly names: string[];
  private readonly columns: ParquetColumns;

  private constructor(
    private readonly url: string,
    private readonly metadata: FileMetaData,
  ) {
    this.columns = new ParquetColumns(metadata, CODECS);
    this.names = parquetSchema(metadata)
      .children.filter(
        ({ children, element }) =>
          children.length === 0 &&
          !/^GEO/.test(element.logical_type?.type ?? ''),
      )
      .map(({ element }) => element.name);
  }

  static open(url: string, file: AsyncBuffer): Promise<Parquet> {
    return explained(url, async () => {
      const options = { initialFetchSize: FOOTER_BYTES };
      return new Parquet(url, await parquetMetadataAsync(file, options));
    });
  }

  get length(): number {
    return Number(this.metadata.num_rows);
  }

  note(key: string): string | undefined {
    return this.metadata.key_value_metadata?.find((one) => one.key === key)
      ?.value;
  }

  read(file: AsyncBuffer, name: string): Promise<TableColumn> {
    return explained(this.url, async () => {
      const [column] = await this.columns.read(file, [name]);
      const { convert } = column!;
      const pages = column!.pages.map((page) =>
        convert ? Array.from(page, convert) : page,
      );
      const numbers = new Float64Array(this.length);
      let end = 0;
      const areNumbers = pages.every((page) => {
        end += page.length;
        return copyNumbers(page, numbers, end - page.length);
      });
      if (areNumbers) return numbers;
      return pages.flatMap((page) => Array.from(page, toPlainValue));
    });
  }
}

/** False if something else is among them. */
function copyNumbers(
  cells: ArrayLike<unknown>,
  target: Float64Array,
  start: number,
): boolean {
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    const value = typeof cell === 'bigint' ? toPlainValue(cell) : (cell ?? NaN);
    if (typeof value !== 'number') return false;
    // An infinity, times zero, is missing.
    target[start + i] = value + value * 0;
  }
  return true;
}

async function explained<Result>(
  url: string,
  read: () => Promise<Result>,
): Promise<Result> {
  try {
    return await read();
  } catch (thrown) {
    const cause = toError(thrown);
    if (/^(Load|Abort)Error$/.test(cause.name)) throw cause;
    const mend = /codec/.test(cause.message)
      ? 'Compress it with Snappy, Zstandard, gzip or LZ4'
      : 'It may be cut short or damaged, so publish it again';
    throw new LoadError(`${url} cannot be read (${cause.message}). ${mend}.`, {
      cause,
    });
  }
}
