import type {
  ReadChoices,
  ReadError,
  ReadResult,
} from 'ember-vector-data-view/read';
import { messageOf } from './format';
import type { Request } from './own-table';

export type Option = keyof ReadChoices;

/** How a request ended. After a refusal, `unmatched` and `notes` are empty. */
export interface Reading extends Request, Omit<ReadResult, 'table' | 'labels'> {
  problem?: { message: string; option?: Option };
}

/** A `ReadError` tells what it had found, so that there is still something to choose from. */
export function refused(request: Request, error: unknown): Reading {
  const {
    option,
    options = {},
    columns = [],
    sheets = [],
  } = error as Partial<ReadError>;
  return {
    ...request,
    options,
    columns,
    sheets,
    notes: [],
    unmatched: [],
    problem: { message: messageOf(error), option },
  };
}

/** The choices after one more. Those that it would make wrong go back to the reader. */
export function withChoice(
  choices: ReadChoices,
  option: Option,
  value: unknown,
): ReadChoices {
  const { id, encoding, sheet } = choices;
  if (option === 'sheet' || option === 'header' || option === 'transpose') {
    // The columns are other ones now.
    const header = option === 'transpose' ? choices.header : undefined;
    return { id, encoding, sheet, header, [option]: value };
  }
  // A column has one part to play.
  const taken = ['tableId', 'levels', 'values'].includes(option)
    ? [value].flat()
    : [];
  const without = (names?: readonly string[]): string[] | undefined => {
    const left = names?.filter((name) => !taken.includes(name));
    return left?.length === 0 && names?.length ? undefined : left;
  };
  return {
    ...choices,
    levels: without(choices.levels),
    // A list of values and a pattern for them exclude each other.
    values: option === 'columns' ? undefined : without(choices.values),
    columns: option === 'values' ? undefined : choices.columns,
    [option]: value,
  };
}
