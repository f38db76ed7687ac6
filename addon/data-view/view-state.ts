import { Notices } from './notices';
import { checkConditions, checkField } from './shared/checks';
import type { ColumnName } from './shared/column-name';
import { coordinatesAt } from './shared/dictionary';
import { type Catalog, resolveField } from './shared/fields';
import { isList, isRecord, must } from './shared/messages';
import type { Settings, StyleMessage } from './shared/protocol';
import type {
  ClassifyStyle,
  Condition,
  Dictionary,
  Field,
  Filters,
  SingleStyle,
  Style,
  Table,
} from './shared/types';
import { checkStyle, readExpression, stylesIn } from './style-checks';
import { type CheckedTable, checkTable } from './table/table';
import { unreadInConditions, unreadInKpi, unreadInTable } from './unread-keys';

/**
 * What a view's setters chose. Each checks its argument as far as the data is
 * known, and changes nothing if it throws; the worker checks the rest.
 */
export class ViewState {
  /** Changes with every setter that changes something. */
  revision = 0;
  /** As the app gave it, and as it was read. */
  table: Table | null = null;
  checkedTable: CheckedTable | null = null;
  /** Whether a table is still to come, so that a name which only it may have is no mistake yet. */
  awaitsTable = false;
  kpi: Field | null = null;
  style: Style | null = null;
  filters: Filters = {};
  filterNulls = false;
  filterMode: Settings['filterMode'] = 'paint';
  paintMode: Settings['paintMode'] = 'buffers';
  readonly notices = new Notices();
  private committed?: { text: string; style: Style | null };
  private placed?: {
    dict: Dictionary;
    index: number;
    coordinates: Record<string, string>;
  };

  /** The source that names are checked against. A tracked view's state outlives any one source. */
  source?: { readonly catalog: Catalog | undefined };

  /** The names that fields may use, as far as they are known. A table's cube takes the place of the source's. */
  get catalog(): Catalog | undefined {
    const catalog = this.source?.catalog;
    const dict = this.checkedTable?.dict;
    if (!catalog || !dict) return catalog;
    return { ...catalog, dict, dataProperty: catalog.dataProperty ?? 'data' };
  }

  /** What setters check names against. */
  private get knownNames(): Catalog | undefined {
    const { catalog } = this;
    return this.awaitsTable && !catalog?.dict ? undefined : catalog;
  }

  /** The KPI's member for every level. */
  get coordinates(): Record<string, string> | null {
    const column = this.kpiColumn();
    const dict = this.catalog?.dict;
    if (column?.kind !== 'cell' || !dict) return null;
    const { index } = column;
    // It stays the same object until it changes, so that callers can compare by identity.
    if (this.placed?.dict !== dict || this.placed.index !== index)
      this.placed = { dict, index, coordinates: coordinatesAt(dict, index) };
    return this.placed.coordinates;
  }

  /** Starts a new revision, unless the setters left everything as it was; a callback may well repeat them. */
  commit(): boolean {
    const { checkedTable: table, kpi, filters, filterNulls, style } = this;
    const text = JSON.stringify(
      [
        table?.revision,
        kpi,
        filters,
        filterNulls,
        style,
        this.notices.diagnostics,
      ],
      (_, value: unknown) =>
        value === Infinity || value === -Infinity ? [String(value)] : value,
    );
    // A function may answer differently now, even if it is the same one.
    const hasNewFunction =
      style !== this.committed?.style &&
      stylesIn(style).some((one) => 'fn' in one);
    const isNew = hasNewFunction || text !== this.committed?.text;
    this.committed = { text, style };
    if (isNew) this.revision++;
    return isNew;
  }

  /** A KPI or filter that the new table lacks shows in the status, so that the app can go on to replace it. */
  setTable(given: Table | null): void {
    const unread = unreadInTable(given);
    this.notices.warn(unread);
    this.checkedTable = given === null ? null : checkTable(given);
    this.table = given;
    this.notices.set('table', unread);
  }

  setKPI(given: Field | null): void {
    const unread = unreadInKpi(given);
    this.notices.warn(unread);
    this.storeKpi(given === null ? null : checkField(given));
    this.notices.set('kpi', unread);
  }

  /** Checks the KPI and the filters against a new source. */
  recheck(): void {
    this.storeKpi(this.kpi);
  }

  private storeKpi(field: Field | null): void {
    const { knownNames: catalog, kpi } = this;
    if (!field || !catalog) {
      if (catalog) this.resolveAll(Object.values(this.filters).flat(), null);
      const isRefinement =
        field &&
        field.property === kpi?.property &&
        isRecord(kpi.filter) &&
        typeof field.filter !== 'number';
      this.kpi = isRefinement
        ? {
            ...field,
            filter: { ...(kpi.filter as object), ...(field.filter as object) },
          }
        : field;
      return;
    }

    const column = resolveField(field, catalog, this.kpiColumn());
    this.resolveAll(Object.values(this.filters).flat(), column);
    if (column.kind === 'property') this.kpi = { property: column.name };
    else {
      const keepsIndex = typeof field.filter === 'number' || !catalog.dict;
      this.kpi = {
        property: catalog.dataProperty!,
        filter: keepsIndex
          ? column.index
          : coordinatesAt(catalog.dict!, column.index),
      };
    }
  }

  setFilter(given: readonly Condition[], key = 'default'): void {
    must(typeof key === 'string', "A filter's key", 'text', key);
    const unread = isList(given) ? unreadInConditions(given) : [];
    this.notices.warn(unread);
    const conditions = checkConditions(given);
    this.resolveAll(conditions, this.kpiColumn());
    this.notices.set(`filter ${key}`, unread);
    const entries = Object.entries({ ...this.filters, [key]: conditions });
    this.filters = Object.fromEntries(
      entries.filter(([, kept]) => kept.length > 0),
    );
  }

  setFilterNulls(filterNulls: boolean | undefined): void {
    this.filterNulls = Boolean(filterNulls);
  }

  /** `tryOnMap` throws if the map would refuse a style. */
  setStyle(given: Style | null, tryOnMap?: (style: SingleStyle) => void): void {
    const style = given === null ? null : checkStyle(given);
    if (tryOnMap) stylesIn(style).forEach(tryOnMap);
    this.style = style;
  }

  /** Replaces the classes, and keeps any styles of other properties. */
  setZScoreStyle(given?: ClassifyStyle['zcolors']): void {
    const styles = stylesIn(this.style);
    const classed = styles.find(
      (style) => !('expr' in style || 'fn' in style),
    ) as ClassifyStyle | undefined;
    const zscore: ClassifyStyle = {
      classify: 'zscore',
      property: classed?.property,
      noDataColor: classed?.noDataColor,
      zcolors: given ?? classed?.zcolors,
    };
    const others = styles.filter(
      (style) => style !== classed && styles.length > 1,
    );
    this.setStyle(others.length > 0 ? [zscore, ...others] : zscore);
  }

  /** For the worker. `color` is the paint property of a style that names none. */
  toSettings(color: string): Settings {
    const { kpi, filters, filterNulls, filterMode, paintMode } = this;
    const styles = stylesIn(this.style).flatMap((style): StyleMessage | [] => {
      const { property = color, noDataColor } = style;
      if ('fn' in style) return { property, noDataColor };
      if ('expr' in style)
        return { property, noDataColor, expr: readExpression(style.expr) };
      // A style may hold nothing but `zcolors`, for later.
      return 'breaks' in style || 'classify' in style
        ? { ...style, property }
        : [];
    });
    return { kpi, filters, filterNulls, filterMode, paintMode, styles };
  }

  /** Also `null` for a KPI that turned out to be wrong, so that `setKPI` can still replace it. */
  private kpiColumn(): ColumnName | null {
    try {
      return this.kpi && this.catalog
        ? resolveField(this.kpi, this.catalog, null)
        : null;
    } catch {
      return null;
    }
  }

  private resolveAll(
    conditions: readonly Condition[],
    kpi: ColumnName | null,
  ): void {
    const catalog = this.knownNames;
    if (catalog)
      for (const condition of conditions) resolveField(condition, catalog, kpi);
  }
}
