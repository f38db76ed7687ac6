import { ReadError } from './messages';

/** Stands for a formula that was never calculated, which matters only if its cell is used. */
export const UNCALCULATED = '#UNCALCULATED!';

export const uncalculated = (place: string): ReadError =>
  new ReadError(
    'uncalculated',
    `${place}: a formula has no saved result. Open the workbook in a spreadsheet program, have it recalculate, and save it again.`,
  );
