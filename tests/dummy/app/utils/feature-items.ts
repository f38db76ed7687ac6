import type { Field } from 'ember-vector-data-view/core';
import type { LoadedDataset } from 'dummy/datasets/types';

/**
 * A feature's name, its place, and each measure at the active KPI's other
 * coordinates. Asking for these alone spares the view from fetching every KPI.
 */
export const featureItems = ({
  dict,
  measureLevel,
  placeProperties,
}: LoadedDataset): (Field & { name: string })[] => [
  ...['name', ...placeProperties].map((name) => ({ name, property: name })),
  ...dict[measureLevel]!.map((name) => ({
    name,
    property: 'data',
    filter: { [measureLevel]: name },
  })),
];
