import type { Columns } from '../columns/columns';
import { rowsOf } from '../columns/conditions';
import type { Index } from '../group/parents';
import { Memo } from '../memo';
import type { RowSet } from '../rows/row-set';

const KEPT = 8;

/** The rows of a row set that count before any filter: those in view, or all of them. It keeps the results that hold until they change. */
export class Scope {
  readonly rowSet: RowSet;
  readonly subsets = new Memo(KEPT);
  readonly masks = new Memo(KEPT);
  /** Lists of rows, and indexes of parents, are not to be kept: later ones reuse their memory. */
  readonly lists = new Memo<Uint32Array>(KEPT, (rows) => this.release(rows));
  readonly indexes = new Memo<Index>(KEPT, ({ ofRow }) => this.release(ofRow));
  /** Results that span several filters. */
  readonly results = new Memo(KEPT);
  private spare?: ArrayBuffer;
  private ownRows?: Uint32Array;

  constructor(
    readonly columns: Columns,
    /** 1 for each row that counts. */
    readonly mask: Uint8Array,
  ) {
    this.rowSet = columns.rowSet;
  }

  get rows(): Uint32Array {
    return (this.ownRows ??= rowsOf(this.mask));
  }

  /** Four bytes for each row, and four more, as their last user left them. Fresh memory costs more to touch than to fill. */
  takeMemory(): ArrayBuffer {
    const { spare, rowSet } = this;
    this.spare = undefined;
    return spare ?? new ArrayBuffer(4 * (rowSet.length + 1));
  }

  private release({ buffer }: ArrayBufferView): void {
    this.spare = buffer as ArrayBuffer;
  }
}
