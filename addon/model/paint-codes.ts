import type { PaintMode } from './types';

/** Fastest first. */
export const PAINT_MODES: readonly PaintMode[] = [
  'buffers',
  'feature-state',
  'expression',
];

/** A row's paint in one property is a code: one of these two, or `FIRST_LABEL` plus the index of its label. */
export const NO_DATA = 0;
export const HIDDEN = 1;
export const FIRST_LABEL = 2;
