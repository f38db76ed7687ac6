/** Says which values a column holds, and nothing of where they come from. */
export type ColumnName = StoredName | DerivedName;

/** A column that some source holds. */
export type StoredName = PropertyName | CellName;

/** A column that is worked out from others. */
export type DerivedName = ConstantName | OperationName | RollUpName;

/** A plain property. */
export interface PropertyName {
  kind: 'property';
  name: string;
}

/** One cell of each feature's cube of KPIs. */
export interface CellName {
  kind: 'cell';
  index: number;
}

interface ConstantName {
  kind: 'constant';
  value: number;
}

/** `%` is the change in percent from its second input to its first. */
export type Operation =
  '+' | '-' | '*' | '/' | '%' | 'min' | 'max' | 'abs' | 'sqrt' | 'log';

/** Missing wherever an input is. */
export interface OperationName {
  kind: 'operation';
  op: Operation;
  inputs: [ColumnName] | [ColumnName, ColumnName];
}

/** Passes over missing inputs. `weight` is the sum of the weights that an `avg` would use. */
export interface RollUpName {
  kind: 'rollUp';
  op: 'sum' | 'avg' | 'min' | 'max' | 'weight';
  inputs: ColumnName[];
  /** One for each input. */
  weights?: ColumnName[];
}

/** A column, and the one that its means are weighted by. */
export interface Weighted {
  column: ColumnName;
  weight?: ColumnName;
}

export const propertyColumn = (name: string): PropertyName => ({
  kind: 'property',
  name,
});

export const cellColumn = (index: number): CellName => ({
  kind: 'cell',
  index,
});

export const constantColumn = (value: number): ColumnName => ({
  kind: 'constant',
  value,
});

export const operation = (
  op: Operation,
  ...inputs: OperationName['inputs']
): ColumnName => ({ kind: 'operation', op, inputs });

export const isStored = (name: ColumnName): name is StoredName =>
  name.kind === 'cell' || name.kind === 'property';

/** Text that is equal for equal names, to key caches by. */
export function columnKey(column: ColumnName): string {
  if (column.kind === 'cell') return `#${column.index}`;
  if (column.kind === 'property') return JSON.stringify(column.name);
  if (column.kind === 'constant') return String(column.value);
  return `${column.kind} ${column.op}(${partsOf(column).map(columnKey).join()})`;
}

/** The stored columns that these are, or are worked out from, each once. */
export function storedIn(columns: readonly ColumnName[]): StoredName[] {
  const found = new Map<string, StoredName>();
  const visit = (column: ColumnName): void => {
    if (isStored(column)) found.set(columnKey(column), column);
    else if (column.kind !== 'constant') partsOf(column).forEach(visit);
  };
  columns.forEach(visit);
  return [...found.values()];
}

const partsOf = (column: OperationName | RollUpName): ColumnName[] =>
  column.kind === 'rollUp'
    ? [...column.inputs, ...(column.weights ?? [])]
    : column.inputs;
