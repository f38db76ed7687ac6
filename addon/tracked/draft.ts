import { checkConditions, checkField, checkStyle } from '../data-view/checks';
import type {
  ClassifyStyle,
  Condition,
  Field,
  Filters,
  Style,
} from '../data-view/types';

/** Holds a view's KPI, style and filters while it has no map. Its setters mirror the view's. */
export class Draft {
  kpi: Field | null = null;
  style: Style | null = null;
  filters: Filters = {};

  setKPI(field: Field | null): void {
    const next = field === null ? null : checkField(field);
    const known = this.kpi?.property === next?.property && this.kpi?.filter;
    this.kpi =
      typeof known === 'object' && typeof next?.filter === 'object'
        ? { ...next, filter: { ...known, ...next.filter } }
        : next;
  }

  setFilter(conditions: readonly Condition[], key = 'default'): void {
    const filters = { ...this.filters, [key]: checkConditions(conditions) };
    if (conditions.length === 0) delete filters[key];
    this.filters = filters;
  }

  setStyle(style: Style | null): void {
    this.style = style === null ? null : checkStyle(style);
  }

  setZScoreStyle(zcolors?: ClassifyStyle['zcolors']): void {
    const [current] = [this.style].flat() as (Partial<ClassifyStyle> | null)[];
    this.setStyle({
      classify: 'zscore',
      colors: zcolors ?? current?.zcolors,
      zcolors: current?.zcolors,
      noDataColor: current?.noDataColor,
    });
  }
}
