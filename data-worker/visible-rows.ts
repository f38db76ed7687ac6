import type { Catalog } from '../addon/data-view/shared/fields';
import { Cache } from './cache';
import type { Columns } from './columns/columns';
import type { FeatureTable } from './table/table';

const CACHED_FILTERS = 6;
const CACHED_RESULTS = 48;

/** The rows of a table that are in view, with the results that hold until they change. */
export class VisibleRows {
  readonly masks = new Cache(CACHED_FILTERS);
  readonly rowLists = new Cache(CACHED_FILTERS);
  readonly results = new Cache(CACHED_RESULTS);

  constructor(
    readonly table: FeatureTable,
    readonly columns: Columns,
    /** 1 for each row that is in view. */
    readonly mask: Uint8Array,
    readonly catalog: Catalog & { lacksPacked: boolean },
    /** Differs whenever the rows or their values do. */
    readonly key: string,
    readonly dataRevision: number,
  ) {}
}
