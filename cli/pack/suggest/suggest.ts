import {
  counted,
  flag,
  InputError,
  quote,
  quoteAll,
  shellWord,
} from '../../../readers/messages';
import { isGroupName, nameColumn } from '../../../lib/column-names.js';
import { distinct, namedColumns } from '../../../readers/join/sample';
import type { Flags } from '../options';
import { keyParts } from '../../../readers/header';
import { shapesIn, tablesIn, transposes, type Candidate } from './candidates';
import { bestKeys, keysOf } from '../../../readers/suggest/keys';
import { ownKey } from '../../../readers/suggest/own-key';
import { valuesOf, type Values } from '../../../readers/suggest/values';

/** What the files seem to hold. */
interface Reading {
  shapes: Candidate;
  table?: Candidate;
  id?: string;
  tableId?: string;
  /** How well the keys match, in words. */
  keys: string;
  values: Values;
}

const LINE_LENGTH = 76;

const rowsOf = ({ rows, isWhole }: Candidate, noun: string): string =>
  `${isWhole ? '' : 'the first '}${counted(rows.length, noun)}`;

function alone(candidates: readonly Candidate[]): Reading {
  const shapes = candidates.toSorted(
    (a, b) => b.rows.length - a.rows.length,
  )[0]!;
  const { table, rows, coordinates = [] } = shapes;
  const key = ownKey(shapes, coordinates);
  const id = key.map((i) => table.columns[i]).join('+') || undefined;
  const keys = id
    ? `${quote(id)} tells the places apart`
    : 'none tells the places apart, so they will be numbered';
  return { shapes, id, keys, values: valuesOf(table, rows, key, coordinates) };
}

async function joined(
  layers: readonly Candidate[],
  tables: readonly Candidate[],
): Promise<Reading> {
  const keyed = [...tables, ...(await transposes(tables))].map((table) => ({
    table,
    keys: keysOf(table, table.isTransposed ? [0] : undefined),
  }));
  const readings = layers
    .flatMap((shapes) => {
      const shapeKeys = keysOf(shapes);
      return keyed.flatMap(({ table, keys }) => {
        const pair = bestKeys(shapeKeys, keys);
        return pair ? [{ shapes, table, pair }] : [];
      });
    })
    .sort((a, b) => b.pair.score - a.pair.score)
    .slice(0, 5)
    .map(({ shapes, table, pair }) => {
      const rows = table.rows.filter((_, i) =>
        pair.shapes.distinct.has(pair.table.values[i]!),
      );
      const values = valuesOf(table.table, rows, pair.table.columns, []);
      const keys = `${quote(pair.shapes.name)} and ${quote(pair.table.name)} match for ${pair.matched.toLocaleString('en-US')} of ${rowsOf(shapes, 'shape')}, and ${rows.length.toLocaleString('en-US')} of ${rowsOf(table, 'row')}`;
      return {
        shapes,
        table,
        id: pair.shapes.name,
        tableId: pair.table.name,
        keys,
        values,
      };
    });
  // A sheet that only lists the places matches as well as the one with their numbers.
  const reading =
    readings.find(({ values }) => values.columns ?? values.values[0]) ??
    readings[0];
  if (reading) return reading;
  const [shapes, table] = [layers[0]!.table, tables[0]!.table];
  throw new InputError(
    `No column of ${table.path} matches a property of the shapes. It has ${quoteAll(table.columns, 12)}, and the shapes have ${quoteAll(shapes.columns, 12)}.`,
  );
}

/** A column of words, such as the state, that sorts the places into groups and tells namesakes apart. */
function groupIn({ table, rows }: Candidate, key = ''): string | undefined {
  const keyColumns = keyParts(table, key).map((name) =>
    table.columns.indexOf(name),
  );
  if (keyColumns.includes(-1)) return undefined;
  const places = distinct(rows, keyColumns);
  const column = namedColumns(table).find((i) => {
    if (!isGroupName(table.columns[i]!) || keyColumns.includes(i)) return false;
    const groups = distinct(rows, [i]);
    return (
      groups > 1 &&
      groups < places &&
      rows.every((cells) => !/^[\d\s.,-]+$/.test(cells[i]!)) &&
      distinct(rows, [...keyColumns, i]) === places
    );
  });
  return table.columns[column ?? -1];
}

/** The places' names and groups, or with no numbers to take, all that the table has. */
function keptIn({ shapes, table, id, tableId, values }: Reading): string[] {
  const hasNumbers = values.columns ?? values.count ?? values.values[0];
  if (!hasNumbers) {
    const names = table
      ? namedColumns(table.table).map((i) => table.table.columns[i]!)
      : [];
    return names.filter((name) => name !== tableId);
  }
  const { columns } = shapes.table;
  const name = columns[nameColumn(columns)];
  const group = groupIn(shapes, id) ?? (table && groupIn(table, tableId));
  return [...new Set([name, group])]
    .flatMap((each) => each ?? [])
    .filter((each) => each !== id && !values.levels.includes(each));
}

function wordsOf(reading: Reading, flags: Flags): string[] {
  const { shapes, table, id, tableId, values } = reading;
  const [lon, lat] =
    shapes.coordinates?.map((i) => shapes.table.columns[i]) ?? [];
  const settings: [string, string | readonly string[] | undefined][] = [
    ['out', flags.out ?? 'public/tiles'],
    ['layout', 'columns'],
    [lon && !table ? 'sheet' : 'object', shapes.part],
    ['sheet', table?.part],
    ['encoding', flags.encoding],
    ['id', id],
    ['table-id', tableId === id ? undefined : tableId],
    ['lon', lon],
    ['lat', lat],
    ...(Object.entries(values) as [string, string | string[] | undefined][]),
    ['keep', keptIn(reading)],
  ];
  return [
    ...[flags.shapes, flags.table ?? []].flat().map(shellWord),
    ...settings.flatMap(([name, value]) =>
      value?.length ? flag(name, value) : [],
    ),
    ...(table?.isTransposed ? ['--transpose'] : []),
  ];
}

function commandOf(words: readonly string[]): string {
  const lines = ['  npx vector-data-view pack'];
  for (const word of words) {
    if (lines.at(-1)!.length + word.length < LINE_LENGTH)
      lines.push(`${lines.pop()} ${word}`);
    else lines.push(`    ${word}`);
  }
  return lines.join(process.platform === 'win32' ? '' : ' \\\n');
}

function findings({
  shapes,
  keys,
  values,
}: Reading): [string, string | undefined][] {
  const { levels, columns, bucket, count, aggregate } = values;
  const axes = shapes.coordinates?.map((i) => shapes.table.columns[i]!);
  return [
    [
      'Points',
      axes &&
        `the longitude is ${quote(axes[0]!)}, and the latitude ${quote(axes[1]!)}`,
    ],
    ['Keys', keys],
    ['Levels', levels.length > 0 ? quoteAll(levels) : undefined],
    ['Dates', bucket && `grouped as ${quote(bucket)}`],
    [
      'Values',
      columns ? `the columns that fit ${columns}` : quoteAll(values.values, 8),
    ],
    [
      'Events',
      (count ?? aggregate) &&
        `rows share a key, so they are combined${aggregate ? '; change --aggregate if their sum means nothing' : ''}`,
    ],
  ];
}

/** Looks at the files, and gives the command that would pack them. */
export async function suggest(flags: Flags): Promise<string> {
  const shapes = await shapesIn(flags);
  const reading = flags.table
    ? await joined(
        shapes,
        await tablesIn(flags.table, flags.sheet, flags.encoding),
      )
    : alone(shapes);
  return [
    'Nothing was packed, since no flag says what to take. The files look like this:',
    '',
    ...findings(reading).flatMap(([label, text]) =>
      text ? `  ${label.padEnd(10)}${text}` : [],
    ),
    '',
    'Check this command, and run it:',
    '',
    commandOf(wordsOf(reading, flags)),
  ]
    .join('\n')
    .replace(/[^\P{Cc}\n]/gu, ' ');
}
