import type { StoredName } from '../../addon/model/column-name';
import type { TableColumn } from '../../addon/model/table-protocol';
import type {
  Diagnostic,
  Dictionary,
  FeatureId,
} from '../../addon/model/types';
import type { Need } from '../need';
import type { RowSet } from '../rows/row-set';
import type { Downloads } from './downloads';
import type { Join, Part } from './join';
import type { AskPage } from './page';
import type { ValueCache } from './value-cache';

/** Values that are kept apart from the tiles, by key. A chunk is one column of one block of rows. */
export interface ValueTable {
  readonly dict: Dictionary | null;
  /** The names of its plain properties, once it is open. */
  readonly properties: readonly string[];
  /** The name of its key's column, if it has one. */
  readonly id?: string;
  /** All of its keys, where they are known after a join. */
  readonly keys?: readonly FeatureId[];
  /** What is amiss with its values, whichever features are loaded. */
  readonly diagnostics?: Diagnostic[];
  /** After how many steps of the KPI along a level it fetches the next members. By default it never does. */
  readonly readsAheadAfter?: number;

  open?(need: Need): Promise<void>;
  /** The key of every row, from a table that can list them. */
  allKeys?(need: Need): Promise<readonly FeatureId[]>;
  /** Fetches the keys that a join will read. */
  loadKeys?(features: RowSet, need: Need): Promise<void>;
  /** Finds the rows of the features with these ids. */
  join(
    ids: readonly (FeatureId | null)[],
    features: RowSet,
    need: Need,
  ): Join | Promise<Join>;
  /** The blocks that a join will probably name, so that their values can be fetched meanwhile. */
  likelyBlocks?(features: RowSet): number[];
  load(
    names: readonly StoredName[],
    parts: readonly Pick<Part, 'block' | 'offsets'>[],
    need: Need,
  ): Promise<void>;
  /** The most memory that loading one chunk can take. */
  readonly chunkBytes: number;
  /** A chunk that has been loaded for a need that still lasts. */
  chunk(name: StoredName, block: number): TableColumn;
}

/** What a table fetches with. Its keys in the cache and the downloads start with `prefix`. */
export interface Fetching {
  askPage: AskPage;
  cache: ValueCache;
  downloads: Downloads;
  prefix: string;
}
