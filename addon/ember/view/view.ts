import { destroy, registerDestructor } from '@ember/destroyable';
import { restartableTask, type TaskInstance } from 'ember-concurrency';
import type { LegacyOptions } from '../../data-view/older-spellings';
import type {
  ClassifyStyle,
  AnyCondition,
  FeatureId,
  Field,
  Measures,
  Style,
  Table,
  ViewOptions,
} from '../../model/types';
import type { VectorDataView as CoreView } from '../../data-view/view';
import type { Attachment, ViewEvent } from './map-link';
import { soon } from '../soon';
import { ViewReadings } from './view-readings';

type Listener = (view: TrackedView) => void;
type QueryName = Extract<keyof CoreView, `get${string}`>;

export type OlderOptions = Omit<LegacyOptions, keyof ViewOptions>;

/** What a tracked view starts with. Its map may be given later, to `attach`. */
export type TrackedViewOptions = Attachment &
  Pick<ViewOptions<TrackedView>, 'kpi' | 'style' | 'filter' | 'callback'> & {
    /** The name that the service's `find` knows it by. */
    name?: string;
  };

/** A data view whose state is tracked, and which outlives its map. The service creates it. */
export class TrackedView extends ViewReadings {
  /** The name that the service's `find` knows it by. */
  name: string | undefined;

  private listeners = {
    update: new Set<Listener>(),
    status: new Set<Listener>(),
  };

  /** Runs whenever the view is catching up. Perform it to try again after a failure. */
  refreshTask = restartableTask(async () => {
    await this.apply();
  });

  /** Runs until the newest KPI is on the map. `perform` takes what `setKPI` takes. */
  kpiTask = restartableTask(async (field?: Field | null) => {
    if (field !== undefined) this.link.setters.setKPI(field);
    await this.apply();
  });

  /** Runs until all filters are on the map. `perform` takes what `setFilter` takes. */
  filterTask = restartableTask(
    async (conditions?: readonly AnyCondition[], key?: string) => {
      if (conditions !== undefined)
        this.link.setters.setFilter(conditions, key);
      await this.apply();
    },
  );

  /** Runs until the newest style is on the map. `perform` takes what `setStyle` takes. */
  styleTask = restartableTask(async (style?: Style | null) => {
    if (style !== undefined) this.link.setters.setStyle(style);
    await this.apply();
  });

  // It performs no task, so that a view can be created during a render.
  constructor(
    { name, kpi, style, filter, callback, ...attachment }: TrackedViewOptions,
    defaultWorker: () => ViewOptions['workerUrl'],
  ) {
    super(defaultWorker);
    const { link } = this;
    this.name = name;
    if (kpi) link.state.setKPI(kpi);
    if (style) link.state.setStyle(style);
    if (filter) link.state.setFilter(filter);
    if (callback) this.on('update', callback);
    link.attach(attachment);
    const { failure } = link;
    if (failure) {
      this.destroy();
      throw failure;
    }
    registerDestructor(this, () => this.destroy());
  }

  /** Moves to another map or layer with the same KPI, style and filters. A failure shows in `error`. */
  attach = (options: Attachment): this => {
    this.link.attach(options);
    return this;
  };

  /** Replaces the values that are joined to the features. Without a table, the view waits for one that has its KPI. */
  setTable = (table: Table | null | undefined): this => {
    this.link.setTable(table);
    return this.follow(this.refreshTask.perform());
  };

  /** Replaces the app's measures. */
  setMeasures = (measures: Measures | null): this => {
    this.link.setters.setMeasures(measures);
    return this.follow(this.refreshTask.perform());
  };

  /** Chooses the KPI that is summarised and painted. */
  setKPI = (field: Field | null): this => {
    this.link.setters.setKPI(field);
    return this.follow(this.kpiTask.perform());
  };

  /** Replaces the conditions under one key; `[]` clears it. */
  setFilter = (conditions: readonly AnyCondition[], key?: string): this => {
    this.link.setters.setFilter(conditions, key);
    return this.follow(this.filterTask.perform());
  };

  /** Says whether features whose KPI is missing are dropped and hidden. */
  setFilterNulls = (filterNulls: boolean): this => {
    this.link.setters.setFilterNulls(filterNulls);
    return this.follow(this.filterTask.perform());
  };

  /** Chooses how the KPI is painted. */
  setStyle = (style: Style | null): this => {
    this.link.setters.setStyle(style);
    return this.follow(this.styleTask.perform());
  };

  /** Paints classes one standard deviation wide, centred on the mean of what is in view. */
  setZScoreStyle = (zcolors?: ClassifyStyle['zcolors']): this => {
    this.link.setters.setZScoreStyle(zcolors);
    return this.follow(this.styleTask.perform());
  };

  /** Outlines one feature on the map, or none. */
  highlight = (id: FeatureId | null): this => {
    this.link.view?.highlight(id);
    this.link.highlighted = id;
    return this;
  };

  /** Resolves once there is a map, and it and the readings reflect the current state. */
  settled = (): Promise<void> => this.link.ask((view) => view.settled());

  /** One value for each feature. */
  getValues = this.query('getValues');
  /** How many features there are. */
  getCount = this.query('getCount');
  /** The features' properties. */
  getFeatures = this.query('getFeatures');
  /** The properties of one loaded feature. */
  getFeature = this.query('getFeature');
  /** The properties of the topmost feature at a screen point. */
  getFeatureAt = this.query('getFeatureAt');
  /** The features whose property holds some text. */
  getMatches = this.query('getMatches');
  /** The box round a loaded feature. */
  getBounds = this.query('getBounds');
  /** A field's statistics. */
  getAggs = this.query('getAggs');
  /** A field's totals by range or category. */
  getHistogram = this.query('getHistogram');
  /** Features in order of a field or its growth. */
  getRanking = this.query('getRanking');
  /** The KPI along a level. */
  getSeries = this.query('getSeries');

  /** Listens for new numbers (`update`) or a new status (`status`). Never called during a render. */
  on(event: ViewEvent, listener: Listener): this {
    this.listeners[event].add(listener);
    return this;
  }

  /** Removes a listener. */
  off(event: ViewEvent, listener: Listener): this {
    this.listeners[event].delete(listener);
    return this;
  }

  /** Ends the view and gives the layer its own paint and filter back. Repeatable. */
  // eslint-disable-next-line ember/classic-decorator-hooks -- not an EmberObject
  destroy(): void {
    if (this.link.isClosed) return;
    // This comes first so that the tasks end as cancelled, not as failed.
    destroy(this);
    this.link.close();
  }

  // The map may report in the middle of a render, so nothing is announced on the spot.
  protected notify(event: ViewEvent): void {
    if (event === 'update') this.updates++;
    soon(() => {
      this.announce();
      if (this.link.isClosed) return;
      if (event === 'status' && this.link.view?.status === 'loading') {
        this.follow(this.refreshTask.perform());
      }
      for (const listener of this.listeners[event]) {
        soon(() => listener(this));
      }
    });
  }

  private apply(): Promise<void> {
    if (this.link.failure) this.link.attach({});
    this.announce();
    return this.settled();
  }

  // The failure of a task that nobody awaits shows in `error` and in the task's `last`.
  private follow(run: TaskInstance<void>): this {
    run.catch(() => {});
    return this;
  }

  private query<Name extends QueryName>(name: Name): CoreView[Name] {
    type Query = (...args: unknown[]) => Promise<unknown>;
    const ask: Query = (...args) =>
      this.link.ask((view) => (view[name] as Query)(...args));
    return ask as CoreView[Name];
  }
}
