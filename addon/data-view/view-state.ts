import { Notices } from './notices';
import { type Catalog, needLevels } from '../model/catalog';
import { checkConditions, checkField } from '../model/checks';
import { membersOf } from '../model/dictionary';
import { ACTIVE_KPI, type ResolvedField, resolveField } from '../model/fields';
import {
  checkMeasureNames,
  checkMeasures,
  mergeMeasures,
} from '../model/measures';
import { isList, isRecord, must } from '../model/messages';
import type { Settings, StyleMessage } from '../model/protocol';
import type {
  ClassifyStyle,
  AnyCondition,
  Coordinates,
  DictionaryLabels,
  Field,
  FieldDescription,
  Filters,
  Measures,
  SingleStyle,
  Style,
  Table,
} from '../model/types';
import { describeField } from './describe-field';
import { checkStyle, readExpression, stylesIn } from './style-checks';
import { type CheckedTable, checkTable } from './values/table';
import {
  unreadInConditions,
  unreadInField,
  unreadInMeasures,
  unreadInTable,
} from './unread-keys';

const NO_MEASURES: Measures = Object.freeze({});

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
  measureLevel?: string;
  kpi: Field | null = null;
  style: Style | null = null;
  filters: Filters<AnyCondition> = {};
  filterNulls = false;
  filterMode: Settings['filterMode'] = 'paint';
  paintMode: Settings['paintMode'] = 'buffers';
  readonly notices = new Notices();
  private committed?: { text: string; style: Style | null };
  private ownMeasures = NO_MEASURES;
  // These stay the same objects until they change, so that callers can compare by identity.
  private merged?: { inputs: unknown[]; measures: Measures };
  private placed: Record<string, string> | null = null;
  private copied?: { inputs: unknown[]; copy: ViewState };

  /** The source that names are checked against. A tracked view's state outlives any one source. */
  source?: {
    readonly catalog: Catalog | undefined;
    readonly labels: DictionaryLabels | undefined;
  };

  /** The names that fields may use, as far as they are known. A table's cube takes the place of the source's. */
  get catalog(): Catalog | undefined {
    const catalog = this.source?.catalog;
    const dict = this.checkedTable?.dict;
    const { measures, measureLevel } = this;
    return (
      catalog && {
        ...catalog,
        measures,
        measureLevel,
        ...(dict && { dict, dataProperty: catalog.dataProperty ?? 'data' }),
      }
    );
  }

  /** The tile set's measures, with the app's over them. */
  get measures(): Measures {
    const inputs = [this.storedMeasures, this.ownMeasures, this.measureLevel];
    if (!this.merged?.inputs.every((input, i) => input === inputs[i]))
      this.merged = {
        inputs,
        measures: mergeMeasures(this.storedMeasures, this.ownMeasures),
      };
    return this.merged.measures;
  }

  private get storedMeasures(): Measures {
    return this.source?.catalog?.measures ?? NO_MEASURES;
  }

  /** What setters check names against. */
  private get knownNames(): Catalog | undefined {
    const { catalog } = this;
    return this.awaitsTable && !catalog?.dict ? undefined : catalog;
  }

  /** The KPI's member for every level. */
  get coordinates(): Record<string, string> | null {
    const now = this.resolvedKpi()?.coordinates ?? null;
    if (JSON.stringify(now) !== JSON.stringify(this.placed)) this.placed = now;
    return this.placed;
  }

  /** Empty for a field that the data lacks, or may yet have. */
  describe(field: Field): FieldDescription {
    const { catalog, source } = this;
    try {
      const resolved = resolveField(field, catalog!, this.resolvedKpi());
      return describeField(resolved, catalog!, source!.labels);
    } catch {
      return {};
    }
  }

  /** A copy that later setters leave alone, for naming numbers. It is the same one until a name would differ. */
  copy(): ViewState {
    const { kpi, style, checkedTable, measures, source } = this;
    const inputs = [kpi, style, checkedTable, measures, source, source?.labels];
    if (!this.copied?.inputs.every((input, i) => input === inputs[i])) {
      const copy = Object.assign(new ViewState(), this, { copied: undefined });
      this.copied = { inputs, copy };
    }
    return this.copied.copy;
  }

  /** Starts a new revision, unless the setters left everything as it was; a callback may well repeat them. */
  commit(): boolean {
    const { checkedTable: table, kpi, filters, filterNulls, style } = this;
    const text = JSON.stringify(
      [
        table?.revision,
        this.ownMeasures,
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

  /** As with a table, a KPI or filter that names a measure which has gone shows in the status. */
  setMeasures(given: Measures | null): void {
    const unread = unreadInMeasures(given);
    this.notices.warn(unread);
    const own = checkMeasures(given ?? {});
    const { dict = null, properties = [] } = this.knownNames ?? {};
    checkMeasureNames(Object.keys(own), {
      dict,
      properties,
      measures: mergeMeasures(this.storedMeasures, own),
      measureLevel: this.measureLevel,
    });
    if (JSON.stringify(own) !== JSON.stringify(this.ownMeasures))
      this.ownMeasures = own;
    this.notices.set('measures', unread);
  }

  setKPI(given: Field | null): void {
    const unread = unreadInField(given, 'the KPI');
    this.notices.warn(unread);
    this.storeKpi(given === null ? null : checkField(given));
    this.notices.set('kpi', unread);
  }

  /** Fills in the members that the KPI leaves open, or all of them if there is none: from `start`, or else each level's first. */
  completeKpi(start: Coordinates | undefined): void {
    const { dict, dataProperty } = this.source?.catalog ?? {};
    const { kpi } = this;
    const isOpen =
      !kpi || (kpi.property === dataProperty && typeof kpi.filter !== 'number');
    if (!dict || !isOpen || this.awaitsTable || this.checkedTable?.dict) return;
    const firsts = Object.entries(dict).map(
      ([level, [first]]) => [level, first!] as const,
    );
    const filter = {
      ...Object.fromEntries(firsts),
      ...start,
      ...(kpi?.filter as Coordinates),
    };
    this.kpi = { ...kpi, property: dataProperty!, filter };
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

    const resolved = resolveField(field, catalog, this.resolvedKpi());
    this.resolveAll(Object.values(this.filters).flat(), resolved);
    this.kpi = resolved.field;
  }

  setFilter(given: readonly AnyCondition[], key = 'default'): void {
    must(typeof key === 'string', "A filter's key", 'text', key);
    const unread = isList(given) ? unreadInConditions(given) : [];
    this.notices.warn(unread);
    const conditions = checkConditions(given);
    this.resolveAll(conditions, this.resolvedKpi());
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
    const unread = stylesIn(given).flatMap((one) =>
      unreadInField(one?.field, "a style's field"),
    );
    this.notices.warn(unread);
    const style = given === null ? null : checkStyle(given);
    for (const one of stylesIn(style)) {
      this.resolveStyle(one);
      tryOnMap?.(one);
    }
    this.style = style;
    this.notices.set('style', unread);
  }

  /** Replaces the classes, and keeps any styles of other properties. */
  setZScoreStyle(given?: ClassifyStyle['zcolors']): void {
    const styles = stylesIn(this.style);
    const classed = styles.find(
      (style) => !('expr' in style || 'fn' in style || 'size' in style),
    ) as ClassifyStyle | undefined;
    const zscore: ClassifyStyle = {
      classify: 'zscore',
      property: classed?.property,
      noDataColor: classed?.noDataColor,
      field: classed?.field,
      scope: classed?.scope,
      across: classed?.across,
      zcolors: given ?? classed?.zcolors,
    };
    const others = styles.filter(
      (style) => style !== classed && (styles.length > 1 || 'size' in style),
    );
    this.setStyle(others.length > 0 ? [zscore, ...others] : zscore);
  }

  /** For the worker. `color` is the paint property of a style that names none. */
  toSettings(color: string): Settings {
    const { kpi, filters, filterNulls, filterMode, paintMode } = this;
    const styles = stylesIn(this.style).flatMap((style): StyleMessage | [] => {
      const { property = color, field, noDataColor } = style;
      if ('fn' in style) return { property, field, noDataColor };
      if ('expr' in style)
        return {
          property,
          field,
          noDataColor,
          expr: readExpression(style.expr),
        };
      // A style may hold nothing but `zcolors`, for later.
      return 'breaks' in style || 'classify' in style || 'size' in style
        ? { ...style, property }
        : [];
    });
    const { measures, measureLevel } = this;
    const ownMeasures = Object.keys(this.ownMeasures);
    return {
      measures,
      measureLevel,
      ownMeasures,
      kpi,
      filters,
      filterNulls,
      filterMode,
      paintMode,
      styles,
    };
  }

  /** Also `null` for a KPI that turned out to be wrong, so that `setKPI` can still replace it. */
  private resolvedKpi(): ResolvedField | null {
    try {
      return this.kpi && this.catalog
        ? resolveField(this.kpi, this.catalog, null)
        : null;
    } catch {
      return null;
    }
  }

  private resolveAll(
    conditions: readonly AnyCondition[],
    kpi: ResolvedField | null,
  ): void {
    const catalog = this.knownNames;
    for (const condition of conditions)
      if (catalog && condition.op !== 'intersects')
        resolveField(condition, catalog, kpi);
  }

  private resolveStyle(style: SingleStyle): void {
    const catalog = this.knownNames;
    if (!catalog) return;
    const { field, across } = style as ClassifyStyle;
    const kpi = this.resolvedKpi();
    // A field that follows the KPI may be given before there is one.
    const mayFollow = [ACTIVE_KPI, catalog.dataProperty].includes(
      field?.property,
    );
    if (field && (kpi || !mayFollow)) resolveField(field, catalog, kpi);
    if (across !== undefined) membersOf(needLevels(catalog), across);
  }
}
