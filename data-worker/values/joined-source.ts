import {
  cellColumn,
  type StoredName,
  propertyColumn,
} from '../../addon/model/column-name';
import { cubeSize } from '../../addon/model/dictionary';
import type { Diagnostic, FeatureId, Value } from '../../addon/model/types';
import { type Column, plainColumn } from '../columns/column';
import {
  type ColumnRequest,
  type ColumnSource,
  inTurns,
} from '../columns/source';
import type { Need } from '../need';
import type { FeatureTable } from '../rows/table';
import type { Join, Part } from './join';
import { diagnoseJoin } from './unmatched';
import type { ValueTable } from './value-table';

interface Joined {
  join: Join;
  diagnostics: Diagnostic[];
}

/** A table's columns, joined to the features by id. */
export class JoinedSource implements ColumnSource {
  readonly isInTiles = false;
  private readonly joined = new WeakMap<FeatureTable, Joined>();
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

  diagnose(table: FeatureTable): Diagnostic[] {
    return [
      ...(this.values.diagnostics ?? []),
      ...(this.joined.get(table)?.diagnostics ?? []),
    ];
  }

  async load(
    table: FeatureTable,
    { columns, rows }: ColumnRequest,
    need: Need,
  ): Promise<void> {
    const { values } = this;
    if (!this.joined.has(table)) {
      const likely = (rows ? undefined : values.likelyBlocks?.(table)) ?? [];
      const offsets = new Uint32Array();
      await Promise.all([
        this.join(table, need),
        values.load(
          columns,
          likely.map((block) => ({ block, offsets })),
          need,
        ),
      ]);
    }
    await values.load(columns, this.partsOf(table, rows), need);
  }

  columnsAtOnce(table: FeatureTable, rows?: ArrayLike<number>): number {
    if (!this.joined.has(table)) return 1;
    const bytes = this.partsOf(table, rows).length * this.values.chunkBytes;
    return Math.max(1, Math.floor(this.batchBytes / bytes));
  }

  read(table: FeatureTable, name: StoredName, target?: Float64Array): Column {
    const values = this.joinOf(table).gather(
      (block) => this.values.chunk(name, block),
      target,
    );
    return Array.isArray(values) ? plainColumn(values) : { values };
  }

  valueAt(table: FeatureTable, name: StoredName, row: number): Value | null {
    const value = this.joinOf(table).valueAt(row, (block) =>
      this.values.chunk(name, block),
    );
    return value === '' ? null : (value ?? null);
  }

  async records(
    table: FeatureTable,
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
    const atOnce = (): number => this.columnsAtOnce(table, rows);
    await inTurns(columns, atOnce, need, async (some, turn) => {
      await this.load(table, { columns: some, rows }, turn);
      for (const name of some)
        rows.forEach((row, i) => {
          const value = this.valueAt(table, name, row);
          if (name.kind === 'cell') cubes[i]![name.index] = value;
          else entries[i]!.push([name.name, value ?? undefined]);
        });
    });
    return entries.map((own, i) => ({
      ...Object.fromEntries(own),
      ...(dict && { [this.dataProperty]: cubes[i] }),
    }));
  }

  private async join(table: FeatureTable, need: Need): Promise<void> {
    const { values } = this;
    await values.loadKeys?.(table, need);
    // An update and each of its queries all come here, and the first joins for the others.
    if (this.joined.has(table)) return;
    const ids = idsOf(table, values.id);
    const found = values.join(ids, table, need);
    const join = found instanceof Promise ? await found : found;
    const diagnostics = values.keys ? diagnoseJoin(join, ids, values.keys) : [];
    this.joined.set(table, { join, diagnostics });
  }

  private joinOf(table: FeatureTable): Join {
    return this.joined.get(table)!.join;
  }

  private partsOf(table: FeatureTable, rows?: ArrayLike<number>): Part[] {
    const join = this.joinOf(table);
    return rows ? join.partsOf(rows) : join.parts;
  }
}

/** Without a `uniqueId`, a property that is named as the table's key is a surer match than the features' own ids. */
function idsOf(
  table: FeatureTable,
  key: string | undefined,
): readonly (FeatureId | null)[] {
  const isProperty =
    key !== undefined &&
    !table.hasUniqueId &&
    table.tiles.some((tile) => tile.properties.has(key));
  return isProperty ? table.idsIn(key) : table.identity.ids;
}
