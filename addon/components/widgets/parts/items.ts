import type { RankingItem, Value } from '../../../model/types';
import { fieldIn, KPI } from './fields';
import { formatError, type NumberFormat } from './format';
import type { Wording } from './host';
import { givenName, headingOf, inherited, spanOf, withSpan } from './names';
import { type Notation, notationOf, valueFormatter } from './notation';

/** The name under which a feature's own name is asked for. */
export const LABEL = 'vdv:label';

const PERCENT: NumberFormat = {
  style: 'unit',
  unit: 'percent',
  signDisplay: 'exceptZero',
  maximumFractionDigits: 1,
};

/** A column of a ranking or a table, or a row of a tooltip: an item of `getRanking`, with a heading and a way to write its numbers. */
export type RankingColumn = RankingItem & {
  label?: string;
  format?: NumberFormat;
};

/** Only a change has a trend. */
export interface Cell {
  text: string;
  trend?: 'up' | 'down';
}

/** A row's `id` is its feature's, so a column of that name is asked for under another. */
export const keyOf = (name: string): string =>
  name === 'id' ? 'vdv:id' : name;

export function kpiColumn(wording: Wording): RankingColumn {
  const { label } = wording.view.describe({ property: KPI });
  return {
    name: 'value',
    property: KPI,
    label:
      label === undefined ? wording.words.value : headingOf(wording, label),
  };
}

/** A column's label, with any change or period that it takes from the KPI. */
export function headingFor(wording: Wording, column: RankingColumn): string {
  const { label, name } = column;
  const field = fieldIn(column);
  return withSpan(
    wording,
    label ?? givenName(wording, name) ?? name,
    inherited(wording, field),
    Boolean(wording.view.describe(field).weight),
  );
}

/** What the view is asked for. Throws on a wrong format. */
export function toItem({ format, ...column }: RankingColumn): RankingItem {
  const wrongFormat = formatError(undefined, format);
  if (wrongFormat) throw wrongFormat;
  delete column.label;
  return { ...column, name: keyOf(column.name) };
}

/** `fallback` is the widget's own format. */
function notationIn(
  wording: Wording,
  column: RankingColumn,
  fallback?: NumberFormat,
): Notation {
  const field = fieldIn(column);
  const { delta } = spanOf(wording, field);
  if (!delta || delta.mode === 'absolute')
    return notationOf(wording, field, column.format ?? fallback);
  const { given = PERCENT, unit } = notationOf(wording, field, column.format);
  return { given, unit };
}

export function cellWriter(
  wording: Wording,
  column: RankingColumn,
  fallback: NumberFormat | undefined,
): (row: Record<string, unknown>) => Cell {
  const { delta } = spanOf(wording, fieldIn(column));
  // The last answer is still drawn for a moment before a wrong format is reported.
  const text = formatError(wording.locale, column.format ?? fallback)
    ? String
    : valueFormatter(wording.locale, notationIn(wording, column, fallback));
  return (row) => {
    const value = row[keyOf(column.name)] as Value | null | undefined;
    if (typeof value !== 'number') return { text: String(value ?? '–') };
    if (!delta || value === 0) return { text: text(value) };
    return { text: text(value), trend: value > 0 ? 'up' : 'down' };
  };
}
