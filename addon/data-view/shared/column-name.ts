/** Says which values a column holds, and nothing of where they come from. */
export type ColumnName = PropertyName | CellName;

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

export const propertyColumn = (name: string): PropertyName => ({
  kind: 'property',
  name,
});

export const cellColumn = (index: number): CellName => ({
  kind: 'cell',
  index,
});

/** Text that is equal for equal names, to key caches by. */
export function columnKey(column: ColumnName): string {
  return column.kind === 'cell' ? `#${column.index}` : `.${column.name}`;
}

/** What a message calls a column. */
export function columnLabel(column: ColumnName): string {
  return column.kind === 'cell' ? String(column.index) : column.name;
}
