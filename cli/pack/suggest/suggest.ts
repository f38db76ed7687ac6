import { flag, Notes, quote, quoteAll } from '../../../readers/messages';
import { sourcesOf } from '../../../readers/open-table';
import { hasCube } from '../../../readers/options';
import { leftOut } from '../../../readers/suggest/kept';
import { ownKey } from '../../../readers/suggest/own-key';
import {
  readAlone,
  readingsOf,
  withHeader,
  type Reading,
  type Readings,
} from '../../../readers/suggest/readings';
import { openFile } from '../../open-file';
import { isUsersFault } from '../../users-fault';
import type { Flags } from '../options';
import { commandOf } from './command-line';
import { shapesIn } from './shapes';
import { tryOut, type Trial } from './trial';

const LINE_LENGTH = 66;

async function readingsFor(flags: Flags): Promise<Readings> {
  const layers = await shapesIn(flags);
  if (flags.table) {
    const sources = await sourcesOf(
      await openFile(flags.table),
      flags,
      new Notes(),
    );
    return readingsOf(layers, flags.table, sources, flags, true);
  }
  const sheet = layers.toSorted((a, b) => b.rows.length - a.rows.length)[0]!;
  const reading = readAlone(sheet, ownKey(sheet, sheet.coordinates), flags);
  return { best: await withHeader(reading), sheets: [] };
}

function flagsOf({ layer, sheet, options }: Reading, given: Flags): Flags {
  const shapes = layer ?? sheet;
  const [lon, lat] = shapes.coordinates?.map((i) => shapes.names[i]) ?? [];
  const alone = {
    id: options.tableId,
    tableId: undefined,
    // With no numbers to take, every property is kept anyway.
    keep: hasCube(options) ? options.keep : undefined,
  };
  return {
    ...given,
    ...options,
    ...(layer ? {} : alone),
    [lon && !layer ? 'sheet' : 'object']: shapes.part,
    out: given.out ?? 'public/tiles',
    layout: 'columns',
    lon,
    lat,
  };
}

/** Names in full, on as many lines as they take. */
function listed(names: readonly string[]): string | undefined {
  const lines: string[] = [];
  for (const name of names.map(quote)) {
    if ((lines.at(-1)?.length ?? Infinity) + name.length < LINE_LENGTH)
      lines.push(`${lines.pop()} ${name},`);
    else lines.push(`${name},`);
  }
  return lines.join(`\n${' '.repeat(12)}`).slice(0, -1) || undefined;
}

function findings(
  { best: { layer, sheet, options, keys }, sheets }: Readings,
  { flags, notes }: Trial,
): [string, string | undefined][] {
  const {
    lon,
    lat,
    header,
    levels = [],
    values = [],
    columns,
    bucket,
    count,
    aggregate,
  } = flags;
  const remarks = [...notes.codes].filter(
    ([, code]) => code !== 'columns-left-out',
  );
  return [
    [
      'Points',
      lon && `the longitude is ${quote(lon)}, and the latitude ${quote(lat!)}`,
    ],
    [
      'Header',
      header &&
        (header.length > 0
          ? `row${header.length > 1 ? 's' : ''} ${header.join(' and ')}`
          : 'none, so the columns are named by their places'),
    ],
    ['Keys', keys],
    ['Levels', listed(levels)],
    [
      'Dates',
      bucket
        ?.map(({ column, value }) => `${quote(column)}, grouped by ${value}`)
        .join('; '),
    ],
    [
      'Values',
      columns ? `the columns that fit ${columns.source}` : quoteAll(values, 8),
    ],
    ['Missing', listed(flags.missing ?? [])],
    [
      'Events',
      (count ?? aggregate) &&
        `rows share a key, so they are combined${aggregate === 'sum' ? '. If their sum means nothing, as for prices, give --aggregate avg' : ''}`,
    ],
    [
      'Left out',
      listed(leftOut(sheet, options, layer ? [] : sheet.coordinates)),
    ],
    [
      'Sheets',
      sheets.length > 0
        ? `others match as well: ${sheets.map((name) => flag('sheet', name)).join(', ')}`
        : undefined,
    ],
    [
      'Zoom',
      `tiles up to zoom ${flags.maxzoom} show all the detail that the shapes have`,
    ],
    ...remarks.map(([note]): [string, string] => ['Note', note]),
  ];
}

async function trialsOf(
  { best, rival }: Readings,
  given: Flags,
): Promise<Trial[]> {
  const keyOf = ({ options }: Reading): string =>
    `${quote(options.tableId!)} holds each row's ${quote(options.id!)}`;
  const others = rival
    ? await tryOut(flagsOf(rival, given), keyOf(rival)).catch(
        (error: unknown) => {
          if (isUsersFault(error)) return [];
          throw error;
        },
      )
    : [];
  return [
    ...(await tryOut(
      flagsOf(best, given),
      others.length > 0 ? keyOf(best) : undefined,
    )),
    ...others,
  ];
}

/** Looks at the files, and gives the command that would pack them. */
export async function suggest(given: Flags): Promise<string> {
  const readings = await readingsFor(given);
  const trials = await trialsOf(readings, given);
  const tried = readings.best.sheet.isWhole ? 'the files' : 'their first rows';
  return [
    'Nothing was packed, since no flag says what to take. The files look like this:',
    '',
    ...findings(readings, trials[0]!).flatMap(([label, text]) =>
      text ? `  ${label.padEnd(10)}${text}` : [],
    ),
    '',
    trials.length > 1
      ? `The files can be read in ${trials.length} ways, which give different numbers. Choose one, and run it.`
      : `This command was tried on ${tried}. Check it, and run it:`,
    ...trials.flatMap(({ flags, condition }) => [
      ...(condition ? ['', `If ${condition}:`] : []),
      '',
      commandOf(flags),
    ]),
  ]
    .join('\n')
    .replace(/[^\P{Cc}\n]/gu, ' ');
}
