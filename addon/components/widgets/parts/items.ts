import type { RankingItem, Value } from '../../../model/types';
import { fieldIn, KPI } from './fields';
import { formatError, type NumberFormat, valueFormatter } from './format';
import type { WidgetHost } from './host';
import { fieldName } from './names';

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

export const kpiColumn = (host: WidgetHost): RankingColumn => ({
  name: 'value',
  property: KPI,
  label: fieldName(host, { property: KPI }) ?? host.words.value,
});

export const headingFor = ({ label, name }: RankingColumn): string =>
  label ?? name;

/** What the view is asked for. Throws on a wrong format. */
export function toItem({ format, ...column }: RankingColumn): RankingItem {
  const wrongFormat = formatError(undefined, format);
  if (wrongFormat) throw wrongFormat;
  delete column.label;
  return { ...column, name: keyOf(column.name) };
}

/** `fallback` is the widget's own format. */
export function cellWriter(
  { view, locale }: WidgetHost,
  column: RankingColumn,
  fallback: NumberFormat | undefined,
): (row: Record<string, unknown>) => Cell {
  const field = fieldIn(column);
  const delta = field.delta ?? (field.property === KPI && view.kpi?.delta);
  const isPercent = delta && delta.mode !== 'absolute';
  const format = column.format ?? (isPercent ? PERCENT : fallback);
  // The last answer is still drawn for a moment before a wrong format is reported.
  const text = formatError(locale, format)
    ? String
    : valueFormatter(locale, view.describe(field), format);
  return (row) => {
    const value = row[keyOf(column.name)] as Value | null | undefined;
    if (typeof value !== 'number') return { text: String(value ?? '–') };
    if (!delta || value === 0) return { text: text(value) };
    return { text: text(value), trend: value > 0 ? 'up' : 'down' };
  };
}
