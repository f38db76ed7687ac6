// What crosses between a view and its worker for values that are not in the tiles.
import type { Coordinates, Dictionary, FeatureId, Value } from './types';

/** One column of a table, by row. In an array of numbers, `NaN` is a missing value. */
export type TableColumn = Float64Array | (Value | undefined)[];

/** An app's rows, as columns. */
export interface RowsMessage {
  kind: 'rows';
  /** The name of the key's column. */
  id: string;
  keys: FeatureId[];
  /** For each row of `properties`, its index into `keys`. Rows that repeat a key's properties may be left out. */
  keyOfRow: Uint32Array;
  properties: Map<string, TableColumn>;
  cube?: {
    dict: Dictionary;
    keyOfRow: Uint32Array;
    /** The index of the cell that each row's first value belongs in. Its other values follow. */
    cellOfRow: Uint32Array;
    /** One for each member of the last level. */
    values: Float64Array[];
  };
}

export type TableMessage = { revision: number } & (
  | RowsMessage
  | { kind: 'parquet'; id: string; url: string }
  | { kind: 'server'; dict: Dictionary; id?: string }
);

export interface FileRequest {
  url: string;
  /** From `start` up to, and not including, `end`. */
  range?: [start: number, end: number];
  /** Whether the reply must have a `size`, even if that takes more requests. */
  needsSize?: boolean;
  /** The revision of the table that it is for, unless it is for the tile set's own files. */
  table?: number;
}

export interface FileReply {
  bytes: ArrayBuffer;
  /** False if `bytes` is the whole file, whatever was asked for. */
  isPart: boolean;
  /** For a part: the length of the whole file, if the server shows it or the request asks. */
  size?: number;
  /** Differs between versions of the file, where the server says so. */
  version: string | null;
}

export interface CellsRequest {
  table: number;
  cells: Coordinates[];
  ids: FeatureId[];
}

/** What the worker asks of the page, which has the app's functions and its authentication. */
export interface PageRequests {
  file: [FileRequest, FileReply];
  cells: [CellsRequest, Float64Array[]];
}

export type PageRequest = {
  [Kind in keyof PageRequests]: {
    id: number;
    kind: Kind;
    request: PageRequests[Kind][0];
  };
}[keyof PageRequests];

/** Values that could not be had. They are never shown as missing. */
export class LoadError extends Error {
  override name = 'LoadError';
}
