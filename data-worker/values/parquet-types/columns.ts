// How `pack`, `readTable` and a view's table all read a Parquet file's values.
import {
  type AsyncBuffer,
  type ColumnData,
  type Compressors,
  type FileMetaData,
  parquetRead,
  parquetSchema,
  type SchemaElement,
} from 'hyparquet';
import {
  timeText,
  UTC,
  type Zone,
  zoneNamed,
} from '../../../addon/model/time-zones';
import { shortestDecimal } from '../../tiles/float32';
import { decimalOf, type Unscaled } from './decimals';
import { statedZones } from './stated-zones';

export interface StoredColumn {
  pages: ArrayLike<unknown>[];
  /** Gives a cell's value, where that is not the cell itself. It is left to the caller, who need not keep every text at once. */
  convert?: (cell: unknown) => unknown;
}

const isDecimal = ({ converted_type, logical_type }: SchemaElement): boolean =>
  (converted_type ?? logical_type?.type) === 'DECIMAL';

const isTimestamp = (element: SchemaElement): boolean =>
  element.type === 'INT96' ||
  /^TIMESTAMP/.test(element.converted_type ?? element.logical_type?.type ?? '');

/** A column with no value has an empty page, which the library's LZ4 takes for damage. */
const allowingEmpty = (compressors: Compressors): Compressors =>
  Object.fromEntries(
    Object.entries(compressors).map(([codec, expand]) => [
      codec,
      (input: Uint8Array, length: number) =>
        length === 0 ? new Uint8Array() : expand(input, length),
    ]),
  );

/** Reads columns with exact decimals, and with times as text that is the same on every machine. */
export class ParquetColumns {
  /** The columns that are not nested. */
  private readonly elements: Map<string, SchemaElement>;
  /** The library rounds a decimal, so it is not told of them. */
  private readonly undeclared: FileMetaData;
  private readonly compressors: Compressors;
  private zones?: Map<string, string>;

  constructor(
    private readonly metadata: FileMetaData,
    compressors: Compressors,
  ) {
    this.elements = new Map(
      parquetSchema(metadata)
        .children.filter(({ children }) => children.length === 0)
        .filter(({ element }) => element.repetition_type !== 'REPEATED')
        .map(({ element }) => [element.name, element]),
    );
    const schema = metadata.schema.map((element) =>
      isDecimal(element) && this.elements.get(element.name) === element
        ? { ...element, converted_type: undefined, logical_type: undefined }
        : element,
    );
    this.undeclared = { ...metadata, schema };
    this.compressors = allowingEmpty(compressors);
  }

  /** The zone that a column of instants is written in, or `null` for times on a local clock. */
  zoneOf(name: string): Zone | null | undefined {
    const element = this.elements.get(name);
    if (!element || !isTimestamp(element)) return undefined;
    const stated = (this.zones ??= statedZones(this.metadata)).get(name);
    const type = element.logical_type;
    const isLocal =
      type?.type === 'TIMESTAMP' ? !type.isAdjustedToUTC : stated === '';
    return isLocal
      ? null
      : (stated && stated !== 'UTC' && zoneNamed(stated)) || UTC;
  }

  async read(
    file: AsyncBuffer,
    names: readonly string[],
    rowStart = 0,
    rowEnd = Number(this.metadata.num_rows),
  ): Promise<StoredColumn[]> {
    const { undeclared: metadata, compressors, elements } = this;
    const found = new Map(names.map((name) => [name, [] as ColumnData[]]));
    const isText = (name: string): boolean =>
      !elements.has(name) || !isDecimal(elements.get(name)!);
    for (const utf8 of [true, false]) {
      const columns = [...found.keys()].filter((name) => isText(name) === utf8);
      if (columns.length === 0) continue;
      await parquetRead({
        ...{ file, metadata, compressors, columns, rowStart, rowEnd, utf8 },
        onChunk: (page) => found.get(page.columnName)!.push(page),
      });
    }
    return names.map((name) => {
      const pages = found
        .get(name)!
        .sort((a, b) => a.rowStart - b.rowStart)
        .map(({ columnData }) => columnData);
      const count = pages.reduce((sum, { length }) => sum + length, 0);
      if (count !== rowEnd - rowStart)
        throw new Error(
          `"${name}" has ${count} of its ${rowEnd - rowStart} rows`,
        );
      const convert = this.converterOf(name);
      return {
        pages,
        convert:
          convert &&
          ((cell) => ((cell ?? null) === null ? null : convert(cell as never))),
      };
    });
  }

  private converterOf(name: string): ((cell: never) => unknown) | undefined {
    const element = this.elements.get(name);
    if (!element) return undefined;
    const { type, converted_type, logical_type } = element;
    if (type === 'FLOAT') return shortestDecimal;
    if (isDecimal(element)) {
      const { scale = 0 } =
        logical_type?.type === 'DECIMAL' ? logical_type : element;
      return (cell: Unscaled) => decimalOf(cell, scale);
    }
    if ((converted_type ?? logical_type?.type) === 'DATE')
      return (day: Date | number) =>
        textOf(typeof day === 'number' ? new Date(day * 86_400_000) : day, UTC);
    const zone = this.zoneOf(name);
    if (zone === undefined) return undefined;
    return (date: Date) => textOf(date, zone ?? UTC);
  }
}

/** Databases write "infinity" as a time that no date holds. */
const textOf = (date: Date, zone: Zone): string | null =>
  Number.isNaN(+date) ? null : timeText(+date, zone);
