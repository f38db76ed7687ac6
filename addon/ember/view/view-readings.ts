import type {
  Field,
  FieldDescription,
  Filters,
  MapLike,
  Status,
  ViewOptions,
} from '../../model/types';
import { uuid } from '../../data-view/uuid';
import type { VectorDataView as CoreView } from '../../data-view/view';
import { MapLink, type ViewEvent } from './map-link';
import { Signal } from '../signal';

const NONE = Object.freeze([]) as never[];

/**
 * What can be read from a tracked view. Values are always current; each is tracked apart from
 * the others, so a change of status does not draw the legend again.
 */
export abstract class ViewReadings {
  /** A UUID that stays the same when the map is replaced. */
  readonly id: string = uuid();

  protected link: MapLink;
  protected updates = 0;
  private signals = new Map<keyof ViewReadings, Signal>();

  constructor(defaultWorker: () => ViewOptions['workerUrl']) {
    this.link = new MapLink((event) => this.notify(event), defaultWorker);
  }

  /** The map, once there is one. */
  get map(): MapLike | null {
    return this.track('map', this.link.options.map ?? null);
  }

  /** The id of the layer. */
  get layer(): string | undefined {
    return this.track('layer', this.link.options.layer);
  }

  /** The values that are joined to the features. */
  get table(): CoreView['table'] {
    return this.track('table', this.link.state.table);
  }

  /** The measures that came with the tiles, and the app's. */
  get measures(): CoreView['measures'] {
    return this.track('measures', this.link.state.measures);
  }

  /** The level whose members the measures are. */
  get measureLevel(): CoreView['measureLevel'] {
    return this.read('measureLevel');
  }

  /** The field that is summarised and painted. */
  get kpi(): CoreView['kpi'] {
    return this.track('kpi', this.link.state.kpi);
  }

  /** How the KPI is painted. */
  get style(): CoreView['style'] {
    return this.track('style', this.link.state.style);
  }

  /** The conditions in force, by key. */
  get filters(): CoreView['filters'] {
    return this.track('filters', this.link.state.filters as Filters);
  }

  /** `loading` until there is a map, and any table that it awaits, and its data has been read. */
  get status(): Status {
    const { view, failure } = this.link;
    const own = this.link.isHeld(view?.error) ? undefined : view?.status;
    const status = failure ? 'error' : (own ?? 'loading');
    return this.track('status', status);
  }

  /** Whether `status` is `loading`. */
  get isLoading(): boolean {
    return this.status === 'loading';
  }

  /** The cause, while `status` is `error`. */
  get error(): Error | null {
    const { view, failure } = this.link;
    const own = this.link.isHeld(view?.error) ? null : view?.error;
    return this.track('error', own ?? failure);
  }

  /** How many updates there have been. Read it to recompute after each one. */
  get revision(): number {
    return this.track('revision', this.updates);
  }

  /** Whether there have been numbers from the present map and layer. */
  get hasData(): boolean {
    return this.track('hasData', this.link.hasData);
  }

  /** Whether the view has ended. */
  get isDestroyed(): boolean {
    return this.track('isDestroyed', this.link.isClosed);
  }

  /** How many features are in view and pass the filters. */
  get count(): number {
    return this.read('count') ?? 0;
  }

  /** Whether any feature is in view, before the view's filters. */
  get isAnyInView(): boolean {
    return this.read('isAnyInView') ?? false;
  }

  /** A key to the sizes that are painted. */
  get sizes(): CoreView['sizes'] {
    return this.read('sizes') ?? NONE;
  }

  /** The KPI's aggregates. */
  get summary(): CoreView['summary'] {
    return this.read('summary');
  }

  /** The classes that are painted, with their colours and counts. */
  get legend(): CoreView['legend'] {
    return this.read('legend') ?? NONE;
  }

  /** What the view noticed about the data or the layer. */
  get diagnostics(): CoreView['diagnostics'] {
    return this.read('diagnostics') ?? NONE;
  }

  /** The levels of the packed KPIs, and their members. */
  get dict(): CoreView['dict'] {
    return this.read('dict');
  }

  /** The KPI's member for every level, if it is a packed one. */
  get coordinates(): CoreView['coordinates'] {
    return this.read('coordinates');
  }

  /** The property that holds the packed KPIs. */
  get dataProperty(): CoreView['dataProperty'] | null {
    return this.read('dataProperty');
  }

  /** The names of the plain properties seen so far. */
  get properties(): CoreView['properties'] {
    return this.read('properties') ?? NONE;
  }

  /** The colour of features whose KPI is missing. */
  get noDataColor(): CoreView['noDataColor'] | null {
    return this.read('noDataColor');
  }

  /** The slowest way in which the layer is now painted. */
  get paintMode(): CoreView['paintMode'] {
    return this.read('paintMode');
  }

  /** A member's display name from its measure or `dict_labels`, or else the member itself. */
  labelOf = (level: string, member: string | number): string => {
    // Labels arrive with the dictionary and the measures.
    void [this.dict, this.measures];
    return this.link.view?.labelOf(level, String(member)) ?? String(member);
  };

  /** The label, unit, format and weight of a field; by default of the KPI. */
  describe = (field?: Field): FieldDescription => {
    void [this.dict, this.measures, this.kpi];
    return this.link.view?.describe(field) ?? {};
  };

  protected abstract notify(event: ViewEvent): void;

  /** Invalidates the readings that have changed. Never call it during a render. */
  protected announce(): void {
    for (const [name, signal] of this.signals) signal.announce(this[name]);
  }

  private read<Name extends keyof ViewReadings & keyof CoreView>(
    name: Name,
  ): CoreView[Name] | null {
    return this.track(name, this.link.view?.[name] ?? null);
  }

  private track<T>(name: keyof ViewReadings, value: T): T {
    if (!this.signals.has(name)) this.signals.set(name, new Signal());
    return this.signals.get(name)!.track(value);
  }
}
