import type { VectorDataView } from '../../../addon/core';
import { element, exact, facts, rounded } from './dom';

interface LegendRow {
  color: string;
  label: string;
  count: number;
}

function summaryOf({ summary }: VectorDataView): HTMLElement[] {
  if (typeof summary?.avg !== 'number') return [];
  const { sum, avg, median, min, max, stddev } = summary;
  const figures = {
    Sum: sum,
    Mean: avg,
    Median: median,
    'Std. deviation': stddev,
    Lowest: min,
    Highest: max,
  };
  const entries = Object.entries(figures).map(
    ([name, value]): [string, string] => [name, rounded(value)],
  );
  return [facts('summary', entries)];
}

function legendRow({ color, label, count }: LegendRow): HTMLElement {
  const swatch = element('span', 'swatch');
  swatch.style.backgroundColor = color;
  return element(
    'li',
    '',
    swatch,
    element('span', '', label),
    element('span', 'tally', exact(count)),
  );
}

function legendOf(view: VectorDataView): HTMLElement {
  const rows = view.legend.map(({ range, category, color, count }) => ({
    color,
    count,
    label: range ? range.map(rounded).join(' to ') : exact(category),
  }));
  const missing = view.summary?.missing;
  if (missing)
    rows.push({ color: view.noDataColor, count: missing, label: 'No data' });
  const list = element('ul', 'legend', ...rows.map(legendRow));
  list.ariaLabel = 'Legend';
  return list;
}

/** The count, summary and legend of what is in view. */
export function figuresOf(view: VectorDataView, total: number): HTMLElement[] {
  return [
    element(
      'p',
      'count',
      element('strong', '', exact(view.count)),
      ` of ${exact(total)} in view`,
    ),
    ...view.diagnostics.map(({ message }) => element('p', 'problem', message)),
    ...summaryOf(view),
    legendOf(view),
  ];
}
