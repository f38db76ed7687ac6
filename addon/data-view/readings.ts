import { levelsOf, measureLevelOf } from '../model/catalog';
import { ACTIVE_KPI } from '../model/fields';
import { NO_DATA_COLOR } from '../model/layer-types';
import type { Report } from '../model/protocol';
import type {
  Aggregates,
  Diagnostic,
  Dictionary,
  Field,
  FieldDescription,
  Filters,
  LegendEntry,
  Measures,
  PaintMode,
  SizeEntry,
  Style,
  Table,
} from '../model/types';
import { labelOf } from './describe-field';
import { stylesIn } from './style-checks';
import type { ViewState } from './view-state';

export const NO_REPORT: Report = {
  count: 0,
  isAnyInView: false,
  hasOnlyNulls: false,
  sizes: [],
  summary: null,
  legend: [],
  diagnostics: [],
  properties: [],
};

const NO_LAYERS: readonly string[] = Object.freeze([]);

/** All that a view knows at one moment: what was chosen, what the worker found, and how it was painted. */
export interface Snapshot {
  state: ViewState;
  report: Report;
  paintMode: PaintMode | null;
  subject?: Subject;
  layers?: readonly string[];
}

/** What numbers are an answer to: these readings of the view, as they were when the numbers were asked for. */
export type Subject = Pick<
  ViewReadings,
  | 'kpi'
  | 'coordinates'
  | 'style'
  | 'dict'
  | 'measures'
  | 'measureLevel'
  | 'dataProperty'
  | 'labelOf'
  | 'describe'
>;

/**
 * What can be read from a view, with or without a map. Each getter is also a tracked reading
 * of the tracked view, so it should give the same object until its content changes.
 */
export class ViewReadings {
  readonly #read: () => Snapshot;

  constructor(read: () => Snapshot) {
    this.#read = read;
  }

  /** The levels of the KPIs and their members, measures among them, once they are known. */
  get dict(): Dictionary | null {
    const { catalog } = this.#read().state;
    return catalog ? levelsOf(catalog) : null;
  }

  /** The measures that came with the tiles, and the app's. */
  get measures(): Measures {
    return this.#read().state.measures;
  }

  /** The level whose members the measures are; `null` where they are plain properties. */
  get measureLevel(): string | null {
    const { catalog } = this.#read().state;
    return (catalog && measureLevelOf(catalog)) ?? null;
  }

  /** The property that holds the packed KPIs. */
  get dataProperty(): string | undefined {
    return this.#read().state.catalog?.dataProperty;
  }

  /** The names of the plain properties seen so far. */
  get properties(): readonly string[] {
    return this.#read().report.properties;
  }

  /** The ids of the layers that the view has added for its `tileSet`. */
  get layers(): readonly string[] {
    return this.#read().layers ?? NO_LAYERS;
  }

  /** The values that are joined to the features, as they were given. */
  get table(): Table | null {
    return this.#read().state.table;
  }

  /** The field that is summarised and painted. */
  get kpi(): Field | null {
    return this.#read().state.kpi;
  }

  /** The KPI's member for every level, if it is a packed one. */
  get coordinates(): Record<string, string> | null {
    return this.#read().state.coordinates;
  }

  /** How the KPI is painted. */
  get style(): Style | null {
    return this.#read().state.style;
  }

  /** The colour of features whose KPI is missing. */
  get noDataColor(): string {
    return (
      stylesIn(this.style).find((style) => style.noDataColor)?.noDataColor ??
      NO_DATA_COLOR
    );
  }

  /** The slowest way in which the layer is now painted, or `null` if the view paints nothing. */
  get paintMode(): PaintMode | null {
    return this.#read().paintMode;
  }

  /** The conditions in force, by key. */
  get filters(): Filters {
    return this.#read().state.filters as Filters;
  }

  /** What `count`, `summary`, `legend` and `sizes` are of, or `null` while there are none. It follows `kpi` only once the new numbers have come. */
  get subject(): Subject | null {
    return this.#read().subject ?? null;
  }

  /** How many features are in view and pass the filters. */
  get count(): number {
    return this.#read().report.count;
  }

  /** Whether any feature is in view, before the view's filters. */
  get isAnyInView(): boolean {
    return this.#read().report.isAnyInView;
  }

  /** Whether features in view pass the filters, but `filterNulls` has dropped them all. */
  get hasOnlyNulls(): boolean {
    return this.#read().report.hasOnlyNulls;
  }

  /** The KPI's aggregates over those features. */
  get summary(): Aggregates | null {
    return this.#read().report.summary;
  }

  /** The classes that are painted, with their colours and counts. */
  get legend(): LegendEntry[] {
    return this.#read().report.legend;
  }

  /** A key to the sizes that are painted. */
  get sizes(): SizeEntry[] {
    return this.#read().report.sizes;
  }

  /** What the view noticed about the data or the layer. */
  get diagnostics(): Diagnostic[] {
    return this.#read().report.diagnostics;
  }

  /** A member's display name from its measure or `dict_labels`, or else the member itself. */
  labelOf(level: string, member: string | number): string {
    const { catalog, source } = this.#read().state;
    return labelOf(level, String(member), catalog, source?.labels);
  }

  /** The label, unit, format and weight of a field; by default of the KPI. */
  describe(field: Field = { property: ACTIVE_KPI }): FieldDescription {
    return this.#read().state.describe(field);
  }
}

const subjects = new WeakMap<ViewState, Subject>();

/** Always the same object for one copy of the state. */
export function subjectOf(state: ViewState): Subject {
  if (!subjects.has(state)) {
    const snapshot = { state, report: NO_REPORT, paintMode: null };
    subjects.set(state, new ViewReadings(() => snapshot));
  }
  return subjects.get(state)!;
}
