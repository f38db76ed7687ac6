import type { Coordinates, Dictionary } from 'ember-vector-data-view/core';

/** Where a KPI stands in a feature's packed array. The last level varies fastest. */
export function cellIndex(dict: Dictionary, coordinates: Coordinates): number {
  return Object.entries(dict).reduce(
    (index, [level, members]) =>
      index * members.length + members.indexOf(String(coordinates[level])),
    0,
  );
}
