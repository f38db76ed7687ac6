import {
  parquetWriteBuffer,
  type ColumnSource,
  type SchemaElement,
} from 'hyparquet-writer';
import { STAMP_KEY } from '../../addon/model/column-files';
import type { FieldType, PlainValue } from '../../readers/cube/plain-column';

type Cell = PlainValue | null;

/** How a column is stored. It is the same in every block, so that the blocks can be read as one table. */
interface Storage {
  element: Omit<SchemaElement, 'name'>;
  encoding: ColumnSource['encoding'];
}

export interface ParquetColumn extends Storage {
  name: string;
  cells: Cell[];
}

/** The most digits that Parquet allows a DECIMAL in an INT32. */
const DECIMAL_DIGITS = 9;

/** Whether every number comes back unchanged from a DECIMAL of this scale, which readers divide by 10^scale. */
function fitsScale(cells: readonly Cell[], scale: number): boolean {
  const factor = 10 ** scale;
  const limit = 10 ** DECIMAL_DIGITS;
  return cells.every((cell) => {
    if (cell === null) return true;
    const scaled = Math.round((cell as number) * factor);
    return Math.abs(scaled) < limit && scaled / factor === cell;
  });
}

// Each encoding gave the fewest gzipped bytes on the Census counties. Splitting
// the bytes of integers gives fewer still, but DuckDB does not read that.
function numberStorage(cells: readonly Cell[]): Storage {
  const encoding = 'DELTA_BINARY_PACKED';
  if (cells.every((cell) => cell === null || cell === ((cell as number) | 0))) {
    return { element: { type: 'INT32' }, encoding };
  }
  for (let scale = 1; scale <= DECIMAL_DIGITS; scale++) {
    if (!fitsScale(cells, scale)) continue;
    const precision = DECIMAL_DIGITS;
    return {
      element: { type: 'INT32', converted_type: 'DECIMAL', scale, precision },
      encoding,
    };
  }
  return { element: { type: 'DOUBLE' }, encoding: 'BYTE_STREAM_SPLIT' };
}

function textStorage(cells: readonly Cell[]): Storage {
  const texts = cells.filter((cell) => cell !== null);
  const isRepetitive = new Set(texts).size < texts.length / 2;
  return {
    element: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
    encoding: isRepetitive ? 'RLE_DICTIONARY' : 'DELTA_BYTE_ARRAY',
  };
}

/** Gives a column the smallest type that holds each of its values exactly. */
export function parquetColumn(
  name: string,
  type: FieldType,
  cells: Cell[],
): ParquetColumn {
  if (type === 'Number') return { name, cells, ...numberStorage(cells) };
  if (type === 'String') return { name, cells, ...textStorage(cells) };
  return { name, cells, element: { type: 'BOOLEAN' }, encoding: 'PLAIN' };
}

/** A file of one row group, with the rows from `start` up to `end`. */
export function encodeParquet(
  columns: readonly ParquetColumn[],
  [start, end]: [number, number],
  stamp: string,
): Uint8Array {
  const buffer = parquetWriteBuffer({
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.map(({ name, element }): SchemaElement => ({
        name,
        repetition_type: 'OPTIONAL',
        ...element,
      })),
    ],
    columnData: columns.map(({ name, cells, encoding }) => ({
      name,
      data: cells.slice(start, end),
      encoding,
      offsetIndex: false,
    })),
    codec: 'SNAPPY',
    rowGroupSize: end - start,
    statistics: false,
    kvMetadata: [{ key: STAMP_KEY, value: stamp }],
  });
  return new Uint8Array(buffer);
}
