import type { ColumnName, Weighted } from '../../addon/model/column-name';
import type { FieldColumns } from '../../addon/model/fields';
import { type Column, numbersOf } from './column';

export interface WeightedValues {
  values: Float64Array;
  weights?: Float64Array;
}

/** A field's column, with all that its statistics need. */
export interface FieldValues extends Column, WeightedValues {
  change?: { now: WeightedValues; before: WeightedValues; isAbsolute: boolean };
}

/** The parts are read before the whole, which can then be worked out from them. */
export function readField(
  { column, weight, change }: FieldColumns,
  read: (name: ColumnName) => Column,
): FieldValues {
  const readWeighted = (part: Weighted): WeightedValues => {
    const weights = part.weight && numbersOf(read(part.weight));
    return { values: read(part.column).values, weights };
  };
  const parts = change && {
    now: readWeighted(change.now),
    before: readWeighted(change.before),
    isAbsolute: change.isAbsolute,
  };
  const weights = parts ? parts.now.weights : weight && numbersOf(read(weight));
  return { ...read(column), weights, change: parts };
}
