// The names of `ViewOptions` at run time. The compiler asks for each in one of these two tables.
import type { ViewOptions } from '../model/types';
import type { KeysOf } from '../workers/unknown-keys';

/** Options that are handed to a setter as they are. Each is off by default, and `null` turns it off again. */
const SETTER_OF = {
  measures: 'setMeasures',
  filterNulls: 'setFilterNulls',
} as const;

type Setting = keyof typeof SETTER_OF;

/** Options that are read by name. */
const OTHERS: KeysOf<Omit<ViewOptions, Setting>> = {
  map: 1,
  layer: 1,
  tileSet: 1,
  uniqueId: 1,
  dataProperty: 1,
  dict: 1,
  dictLabels: 1,
  table: 1,
  measureLevel: 1,
  linkedLayers: 1,
  padding: 1,
  kpi: 1,
  style: 1,
  filter: 1,
  filterMode: 1,
  paintMode: 1,
  callback: 1,
  workerUrl: 1,
};

export const OPTIONS = { ...OTHERS, ...SETTER_OF };

/** A setting outlives a tracked view's map, and its argument changes it without attaching again. */
export const SETTINGS = Object.entries(SETTER_OF) as [
  Setting,
  (typeof SETTER_OF)[Setting],
][];
