import { quote, quoteAll, type Notes } from '../messages';
import { hasCube } from '../options';
import { leftOut } from './kept';
import type { Reading, Readings } from './readings';

/** Says what was chosen where the options were silent, each with the flag that changes it. */
export function noteChoices(
  { best, rival, sheets }: Readings,
  given: Reading['options'],
  notes: Notes,
): void {
  const { sheet, options, keys } = best;
  const {
    header,
    levels = [],
    values,
    columns,
    missing = [],
    aggregate,
    count,
  } = options;
  const note = (code: string, isChosen: unknown, text: () => string): void => {
    if (isChosen) notes.add(code, text());
  };
  note('chosen-table', options.sheet && !given.sheet, () => {
    const others =
      sheets.length > 0 ? `, and ${quoteAll(sheets)} would match as well` : '';
    return `The sheet ${quote(options.sheet!)} was read${others}. Give --sheet for another.`;
  });
  note('chosen-header', header && !given.header, () =>
    header!.length > 0
      ? `The header was taken from row ${header!.join(' and ')}. Give --header for other rows.`
      : 'The table seems to have no header, so its columns are named by their places. If it has one, give --header.',
  );
  note(
    'transposed',
    options.transpose && !given.transpose,
    () =>
      'The places run across the header, so rows and columns were swapped, as by --transpose.',
  );
  note(
    'chosen-key',
    !given.tableId && !given.id,
    () => `The key was chosen: ${keys}. Give --table-id for another.`,
  );
  note(
    'rival-key',
    rival,
    () =>
      `Another key is as likely, and puts the rows on other shapes: ${rival!.keys}. Give --table-id to settle it.`,
  );
  note(
    'chosen-levels',
    levels.length > 0 && !given.levels,
    () => `The levels are ${quoteAll(levels)}. Give --levels for others.`,
  );
  note('chosen-values', hasCube(options) && !hasCube(given), () =>
    columns
      ? `The values are the columns that fit ${columns.source}. Give --columns or --values for others.`
      : `The values are ${quoteAll([...(values ?? []), ...(count ? [count] : [])], 8)}. Give --values for others.`,
  );
  note(
    'chosen-missing',
    missing.length > (given.missing?.length ?? 0),
    () =>
      `These count as missing values: ${quoteAll(missing)}. Give --missing and --values for others.`,
  );
  note(
    'events',
    aggregate && !given.aggregate,
    () =>
      'Rows share a key, so their values were summed. If a sum means nothing, as for prices, give --aggregate avg.',
  );
  note(
    'no-values',
    !hasCube(options) && !given.keep,
    () =>
      'No column holds only numbers, so all were kept as they are. Name one in --values to learn which of its cells is no number.',
  );
  const unused =
    hasCube(given) || given.keep || columns ? [] : leftOut(sheet, options);
  note(
    'columns-left-out',
    unused.length > 0,
    () =>
      `These columns were left out: ${quoteAll(unused, Infinity)}. Name them in --keep or --values to take them.`,
  );
}
