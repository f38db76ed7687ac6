import type { Catalog } from '../addon/model/catalog';
import { Cache } from './cache';
import type { Columns } from './columns/columns';
import type { FeatureTable } from './rows/table';
import type { LayerFilter } from './visibility/layer-filter';

const CACHED_FILTERS = 6;
const CACHED_RESULTS = 48;

/** The loaded features, wherever the camera is. */
export interface Loaded {
  table: FeatureTable;
  columns: Columns;
  catalog: Catalog & { lacksPacked: boolean };
  layerFilter?: LayerFilter;
  /** Differs whenever any of these does. */
  key: string;
  /** Differs whenever a feature's values may. */
  dataRevision: number;
}

/** The rows of a table that are in view, or in a wider scope, with the results that hold until they change. */
export class VisibleRows {
  readonly masks = new Cache(CACHED_FILTERS);
  readonly rowLists = new Cache(CACHED_FILTERS);
  readonly results = new Cache(CACHED_RESULTS);
  readonly table: FeatureTable;
  readonly columns: Columns;
  readonly catalog: Loaded['catalog'];

  constructor(
    readonly loaded: Loaded,
    /** 1 for each row that counts. */
    readonly mask: Uint8Array,
    /** Differs whenever the rows or their values do. */
    readonly key: string,
  ) {
    ({
      table: this.table,
      columns: this.columns,
      catalog: this.catalog,
    } = loaded);
  }
}
