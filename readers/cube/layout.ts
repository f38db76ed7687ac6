import { ReadError, quote, quoteAll, counted, type Notes } from '../messages';
import { titleOf } from '../header';
import { columnIndex, placeOf, type Table } from '../table';

export interface TableLayoutOptions {
  levels?: readonly string[];
  values?: readonly string[];
  columns?: RegExp;
  count?: string;
}

/** Which levels are columns of the table, and which are encoded in its column names. */
export interface TableLayout {
  rowLevels: { name: string; column: number }[];
  headerLevels: string[];
  /** The columns of numbers, each with its member of every header level. */
  measures: { column: number; members: string[] }[];
  /** The member of `kpi` that counts the rows. */
  count?: string;
  labels?: Record<string, Record<string, string>>;
}

export const VALUES_LEVEL = 'kpi';

function wideMeasures(
  table: Table,
  pattern: RegExp,
  taken: readonly number[],
  notes: Notes,
): Pick<TableLayout, 'headerLevels' | 'measures'> {
  // The empty alternative always matches, which reveals the groups in order.
  const headerLevels = Object.keys(
    new RegExp(`${pattern.source}|`).exec('')?.groups ?? {},
  );
  if (headerLevels.length === 0) {
    throw new ReadError(
      'bad-pattern',
      "--columns needs a named group for each level, as in '^(?<kpi>[A-Z]+)(?<year>\\d{4})$'.",
    );
  }
  const headings = new Map<string, string>();
  const measures = table.columns.flatMap((heading, column) => {
    const groups = pattern.exec(heading)?.groups;
    if (!heading || !groups || taken.includes(column)) return [];
    const members = headerLevels.map((level) => groups[level]?.trim() ?? '');
    if (members.includes('')) {
      throw new ReadError(
        'bad-pattern',
        `--columns finds no ${headerLevels[members.indexOf('')]} in the column ${quote(heading)}. Make the pattern stricter.`,
      );
    }
    const twin = headings.get(members.join('\0'));
    if (twin !== undefined) {
      throw new ReadError(
        'bad-pattern',
        `--columns reads both ${quote(twin)} and ${quote(heading)} as ${quoteAll(members)}. Anchor the pattern with ^ and $, or rename a column.`,
      );
    }
    headings.set(members.join('\0'), heading);
    return [{ column, members }];
  });
  if (measures.length === 0) {
    throw new ReadError(
      'bad-pattern',
      `--columns matches no column of ${table.path}. Its columns are ${quoteAll(table.columns)}.`,
    );
  }
  const unused = table.columns.filter(
    (heading, column) =>
      heading && !taken.includes(column) && !pattern.test(heading),
  );
  if (unused.length > 0) {
    notes.add(
      'columns-left-out',
      `--columns passes over ${counted(unused.length, 'column')}: ${quoteAll(unused, 100)}.`,
    );
  }
  return { headerLevels, measures };
}

/** A column's label can stand for a member only if the header has one level. */
function labelsOf(
  { labels }: Table,
  { headerLevels, measures }: Pick<TableLayout, 'headerLevels' | 'measures'>,
): TableLayout['labels'] {
  if (!labels || headerLevels.length > 1) return undefined;
  const pairs = measures
    .filter(({ column }) => labels[column])
    .map(({ column, members }) => [members[0]!, labels[column]!] as const);
  return { [headerLevels[0]!]: Object.fromEntries(pairs) };
}

/** `taken` lists the columns that have another use. The `--columns` pattern skips them. */
export function layoutOf(
  table: Table,
  { levels = [], values = [], columns, count }: TableLayoutOptions,
  taken: readonly number[],
  notes: Notes,
): TableLayout {
  const rowLevels = levels.map((name) => ({
    name: titleOf(table.columns, name),
    column: columnIndex(table, name),
  }));
  const across = columns
    ? wideMeasures(
        table,
        columns,
        [...taken, ...rowLevels.map(({ column }) => column)],
        notes,
      )
    : {
        headerLevels: [VALUES_LEVEL],
        measures: values.map((name) => ({
          column: columnIndex(table, name),
          members: [titleOf(table.columns, name)],
        })),
      };
  const clash = levels.find((name) => across.headerLevels.includes(name));
  if (clash) {
    throw new ReadError(
      'level-named-twice',
      `Two levels would be named ${quote(clash)}. Rename the column, or name the other level with a group in --columns.`,
    );
  }
  return { rowLevels, ...across, count, labels: labelsOf(table, across) };
}

/** The columns with no name that stand between the columns of numbers. */
export function unnamedAmong(
  { columns }: Table,
  measures: TableLayout['measures'],
): number[] {
  const [first = 0, last = 0] = [measures[0]?.column, measures.at(-1)?.column];
  return [...columns.keys()].filter(
    (i) => i > first && i < last && !columns[i],
  );
}

/** Such a column may hold flags. A number there means that a heading spans several columns. */
export function checkUnnamed(
  table: Table,
  cells: readonly string[],
  column: number,
  line: number,
): void {
  if (!/\d/.test(cells[column] ?? '')) return;
  throw new ReadError(
    'unnamed-column',
    `${placeOf(table, line)} has a number in column ${column + 1}, which has no name, as under a merged heading. Give --header the numbers of the header's rows, or give each column a name of its own, such as 2019_men.`,
  );
}
