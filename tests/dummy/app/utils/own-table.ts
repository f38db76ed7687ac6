import type { Pool } from 'ember-vector-data-view/core';
import type { ReadChoices, ReadResult } from 'ember-vector-data-view/read';
import type { TableReader } from '../../workers/table-reader';
import type { Bounds } from './base-map';
import {
  type Boundaries,
  boundsOf,
  type Geography,
  keysOf,
  MAP_KEYS,
} from './places';

/** A file, and what its owner has chosen. The reader chooses the rest. */
export interface Request {
  file: File;
  choices: ReadChoices;
}

/** A person's table, ready to join. */
export interface OwnTable extends ReadResult {
  name: string;
  geography: Geography;
  /** The shapes' property that the rows are joined on. */
  property: string;
  /** How many places have a row, and a box around them. */
  count: number;
  bounds: Bounds;
}

/** Counties come first, since a table of counties often names their states too. */
const GEOGRAPHIES = ['counties', 'states'] as const;

/** Reads a file in a worker, and gathers its rows a batch at a time. */
export async function readOwnTable(
  pool: Pool<TableReader>,
  { file, choices }: Request,
  boundaries: Boundaries,
  call: { signal: AbortSignal; onProgress: (share: number) => void },
): Promise<OwnTable> {
  const candidates = GEOGRAPHIES.filter(
    (geography) => !choices.id || MAP_KEYS[geography].includes(choices.id),
  ).map((geography) => ({ geography, keys: keysOf(boundaries, geography) }));

  let own!: OwnTable;
  const parts = pool.stream('read', [file, candidates, choices], call);
  for await (const part of parts) {
    if ('rows' in part) own.table.rows.push(...part.rows);
    else if ('unmatched' in part) own.unmatched.push(...part.unmatched);
    else {
      const { found, matched } = part;
      const property = found.options.id!;
      const places = boundaries[found.geography].features.filter(
        ({ properties }) => matched.has(properties[property]),
      );
      own = {
        ...found,
        name: file.name,
        property,
        count: places.length,
        bounds: boundsOf(places),
      };
    }
  }
  if (own.table.values.length > 0) return own;
  const { columns, sheets, options } = own;
  throw Object.assign(
    new Error('No column of numbers is chosen. Choose one under “Values”.'),
    { option: 'values', columns, sheets, options },
  );
}
