import { isList, show, toError } from '../../model/messages';
import { type CellsRequest, LoadError } from '../../model/table-protocol';
import type { ServerTable } from '../../model/types';
import { toPlainValue } from '../../model/values';
import { readNumber } from './numbers';

/** Calls an app's `load`, and checks that its answer suits the request. */
export async function loadCells(
  load: ServerTable['load'],
  { cells, ids }: CellsRequest,
  signal: AbortSignal,
): Promise<Float64Array[]> {
  let lists: unknown;
  try {
    // If `load` sorted these in place, its answer would go to the wrong features.
    lists = await load({
      cells: Object.freeze(cells as Record<string, string>[]),
      ids: Object.freeze(ids),
      signal,
    });
  } catch (cause) {
    const { message } = toError(cause);
    throw new LoadError(`The table's load failed: ${message}`, { cause });
  }

  const refuse = (expected: string, given: unknown): never => {
    throw new LoadError(
      `The table's load must give ${expected}, but gave ${describe(given)}.`,
    );
  };
  if (!isList(lists) || lists.length !== cells.length)
    return refuse(`one list for each of the ${cells.length} cells`, lists);
  return lists.map((list, i) => {
    const cell = (): string => show(cells[i]);
    if (!isSequence(list) || list.length !== ids.length)
      return refuse(
        `${ids.length} values for ${cell()}, one for each id`,
        list,
      );
    const values = new Float64Array(ids.length);
    for (let at = 0; at < ids.length; at++)
      values[at] =
        readNumber(list[at]) ??
        refuse(`a number or null for ${show(ids[at])} at ${cell()}`, list[at]);
    return values;
  });
}

const isSequence = (value: unknown): value is ArrayLike<unknown> =>
  isList(value) || ArrayBuffer.isView(value);

const describe = (value: unknown): string =>
  isSequence(value) ? `a list of ${value.length}` : show(toPlainValue(value));
