import {
  cellColumn,
  type StoredName,
  propertyColumn,
} from '../../addon/model/column-name';
import { cubeSize } from '../../addon/model/dictionary';
import type { Diagnostic, Value } from '../../addon/model/types';
import { type Column, plainColumn } from '../columns/column';
import {
  type ColumnRequest,
  type ColumnSource,
  inTurns,
} from '../columns/source';
import type { Need } from '../need';
import type { RowSet } from '../rows/row-set';
import type { Join, Part } from './join';
import { diagnoseJoin } from './unmatched';
import type { ValueTable } from './value-table';

interface Joined {
  join: Join;
  diagnostics: Diagnostic[];
}

/** A table's columns, joined to any row set by id. */
export class JoinedSource implements ColumnSource {
  readonly isInTiles = false;
  private readonly joined = new WeakMap<RowSet, Joined>();
  private names?: Set<string>;

  /** `hiddenName` is the features' own id property, which the table's key must not replace. */
  constructor(
    readonly values: ValueTable,
    private readonly dataProperty: string,
    private readonly hiddenName: string | undefined,
    private readonly batchBytes: number,
  ) {}

  get properties(): string[] {
    const { properties, dict } = this.values;
    return properties.filter(
      (name) =>
        name !== this.hiddenName && !(dict && name === this.dataProperty),
    );
  }

  provides(name: StoredName): boolean {
    return name.kind === 'cell'
      ? this.values.dict !== null
      : (this.names ??= new Set(this.properties)).has(name.name);
  }

  diagnose(rowSet: RowSet): Diagnostic[] {
    return [
      ...(this.values.diagnostics ?? []),
      ...(this.joined.get(rowSet)?.diagnostics ?? []),
    ];
  }

  async load(
    rowSet: RowSet,
    { columns, rows }: ColumnRequest,
    need: Need,
  ): Promise<void> {
    const { values } = this;
    if (!this.joined.has(rowSet)) {
      const likely = (rows ? undefined : values.likelyBlocks?.(rowSet)) ?? [];
      const offsets = new Uint32Array();
      await Promise.all([
        this.join(rowSet, need),
        values.load(
          columns,
          likely.map((block) => ({ block, offsets })),
          need,
        ),
      ]);
    }
    await values.load(columns, this.partsOf(rowSet, rows), need);
  }

  columnsAtOnce(rowSet: RowSet, rows?: ArrayLike<number>): number {
    if (!this.joined.has(rowSet)) return 1;
    const bytes = this.partsOf(rowSet, rows).length * this.values.chunkBytes;
    return Math.max(1, Math.floor(this.batchBytes / bytes));
  }

  read(rowSet: RowSet, name: StoredName, target?: Float64Array): Column {
    const values = this.joinOf(rowSet).gather(
      (block) => this.values.chunk(name, block),
      target,
    );
    return Array.isArray(values) ? plainColumn(values) : { values };
  }

  valueAt(rowSet: RowSet, name: StoredName, row: number): Value | null {
    const value = this.joinOf(rowSet).valueAt(row, (block) =>
      this.values.chunk(name, block),
    );
    return value === '' ? null : (value ?? null);
  }

  async records(
    rowSet: RowSet,
    rows: Uint32Array,
    need: Need,
  ): Promise<Record<string, unknown>[]> {
    const { dict } = this.values;
    const size = dict ? cubeSize(dict) : 0;
    const { properties } = this;
    const entries = Array.from(rows, (): [string, unknown][] => []);
    const cubes = Array.from(rows, () => new Array<Value | null>(size));
    const columns = [
      ...properties.map(propertyColumn),
      ...Array.from({ length: size }, (_, index) => cellColumn(index)),
    ];
    const atOnce = (): number => this.columnsAtOnce(rowSet, rows);
    await inTurns(columns, atOnce, need, async (some, turn) => {
      await this.load(rowSet, { columns: some, rows }, turn);
      for (const name of some)
        rows.forEach((row, i) => {
          const value = this.valueAt(rowSet, name, row);
          if (name.kind === 'cell') cubes[i]![name.index] = value;
          else entries[i]!.push([name.name, value ?? undefined]);
        });
    });
    return entries.map((own, i) => ({
      ...Object.fromEntries(own),
      ...(dict && { [this.dataProperty]: cubes[i] }),
    }));
  }

  private async join(rowSet: RowSet, need: Need): Promise<void> {
    const { values } = this;
    await values.loadKeys?.(rowSet, need);
    // An update and each of its queries all come here, and the first joins for the others.
    if (this.joined.has(rowSet)) return;
    const ids = rowSet.keysFor(values.id);
    const found = values.join(ids, rowSet, need);
    const join = found instanceof Promise ? await found : found;
    const diagnostics = values.keys ? diagnoseJoin(join, ids, values.keys) : [];
    this.joined.set(rowSet, { join, diagnostics });
  }

  private joinOf(rowSet: RowSet): Join {
    return this.joined.get(rowSet)!.join;
  }

  private partsOf(rowSet: RowSet, rows?: ArrayLike<number>): Part[] {
    const join = this.joinOf(rowSet);
    return rows ? join.partsOf(rows) : join.parts;
  }
}
