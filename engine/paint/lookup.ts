import type { Channel } from '../../addon/data-view/protocol';
import type { Selection } from '../selection';
import { propertyOf } from '../tiles/tile';
import { asText } from '../values';
import type { Expression } from './expressions';

const SEPARATOR = '\u001f';

/**
 * Reads a channel from a table inside the expression, for where feature state
 * cannot serve. Unlike `match`, a table takes keys and values of any kind.
 *
 * A feature with an id of its own is found by it. Any other is found by the
 * properties that its KPI and the filters read, which decide all of its paint.
 */
export function lookupIn(
  selection: Selection,
  stateKey: string,
): (channel: Channel) => Expression {
  const { table } = selection;
  const { idProperty, schema } = table;
  const id = idProperty === undefined ? ['id'] : ['get', idProperty];
  const read = [
    ...new Set(
      selection.columnsRead.map((column) =>
        typeof column === 'number' ? schema.dataProperty! : column,
      ),
    ),
  ];

  const byId: [key: string, row: number][] = [];
  const byProperties: [key: string, row: number][] = [];
  table.identity.ids.forEach((value, row) => {
    if (table.isNamed(row))
      return void byId.push([`${typeof value}${value}`, row]);
    const { tile, piece } = table.leaderOf(row);
    const parts = read.map((name) =>
      name === schema.dataProperty
        ? tile.packed?.textOf?.(piece)
        : propertyOf(tile, piece, name),
    );
    byProperties.push([SEPARATOR + parts.map(asText).join(SEPARATOR), row]);
  });

  const idKey = ['concat', ['typeof', id], ['to-string', id]];
  const propertiesKey = [
    'concat',
    '',
    ...read.flatMap((name) => [SEPARATOR, textOf(name)]),
  ];

  return ({ values, labels }) => {
    const lookUp = (
      key: Expression,
      entries: [string, number][],
    ): Expression => {
      // The view's own key marks the expression as its own.
      const found: Record<string, unknown> = { [stateKey]: null };
      for (const [name, row] of entries) {
        const value = values[row]!;
        if (Number.isNaN(value) || labels?.[value] === null) continue;
        found[name] = labels ? labels[value] : value;
      }
      return ['get', key, ['literal', found]];
    };
    if (byProperties.length === 0) return lookUp(idKey, byId);
    return [
      'coalesce',
      lookUp(idKey, byId),
      lookUp(propertiesKey, byProperties),
    ];
  };
}

/** `asText`, as an expression. */
function textOf(property: string): Expression {
  const text = ['to-string', ['get', property]];
  return ['match', text, 'null', '', text];
}
