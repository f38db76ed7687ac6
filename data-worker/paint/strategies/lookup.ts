import { storedIn } from '../../../addon/model/column-name';
import type { Attribute } from '../../../addon/model/protocol';
import { anyPropertyOf } from '../../tiles/fragments';
import { asText } from '../../value';
import type { Expression } from '../expressions';
import type { PaintJob, PaintStrategy } from './strategy';

const SEPARATOR = '\u001f';

/** Lists each feature's value in a table inside the expression. Unlike `match`, that takes keys and values of any kind. */
export class LookupStrategy implements PaintStrategy {
  readonly mode = 'expression';
  private readonly lookups = new WeakMap<
    PaintJob,
    ReturnType<typeof lookupIn>
  >();

  canDrive(): boolean {
    return true;
  }

  read(attribute: Attribute, job: PaintJob): Expression {
    if (!this.lookups.has(job)) this.lookups.set(job, lookupIn(job));
    return this.lookups.get(job)!(attribute);
  }
}

/**
 * A feature with an id of its own is found by it. Any other is found by the
 * properties that decide its paint.
 */
function lookupIn(job: PaintJob): (attribute: Attribute) => Expression {
  const { selection, stateKey } = job;
  const { features } = selection.loaded;
  const { idProperty, schema } = features;
  const id = idProperty === undefined ? ['id'] : ['get', idProperty];
  const read = propertiesRead(job);

  const byId: [key: string, row: number][] = [];
  const byProperties: [key: string, row: number][] = [];
  features.identity.ids.forEach((value, row) => {
    if (features.isNamed(row))
      return void byId.push([`${typeof value}${value}`, row]);
    const { tile, fragment } = features.representativeOf(row);
    const parts = read.map((name) =>
      asText(anyPropertyOf(tile, fragment, name, schema.dataProperty)),
    );
    byProperties.push([SEPARATOR + parts.join(SEPARATOR), row]);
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

/** The tiles' properties that the styles and the filters read. If they read anything else, all help to tell features apart. */
function propertiesRead({ selection, encodings }: PaintJob): string[] {
  const { loaded, columns, columnsRead, hasArea } = selection;
  const { features } = loaded;
  const stored = storedIn([
    ...columnsRead,
    ...encodings.map(({ field }) => field.column),
  ]);
  const inTiles = stored.filter((name) => columns.isInTiles(name));
  const names = inTiles.map((name) =>
    name.kind === 'cell' ? features.schema.dataProperty! : name.name,
  );
  if (hasArea || inTiles.length < stored.length)
    for (const tile of features.tiles) names.push(...tile.properties.keys());
  return [...new Set(names)];
}

/** `asText`, as an expression. */
function textOf(property: string): Expression {
  const text = ['to-string', ['get', property]];
  return ['match', text, 'null', '', text];
}
