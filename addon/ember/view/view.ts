import { destroy, registerDestructor } from '@ember/destroyable';
import { restartableTask } from 'ember-concurrency';
import type { LegacyOptions } from '../../data-view/older-spellings';
import type {
  AnyCondition,
  FeatureId,
  Field,
  MapLike,
  Status,
  Style,
  Table,
  ViewOptions,
} from '../../model/types';
import { uuid } from '../../data-view/uuid';
import { type Adapted, ViewAdapter } from './adapter';
import {
  type Attachment,
  MapLink,
  type SetterName,
  type ViewEvent,
} from './map-link';
import { soon } from '../soon';

type Listener = (view: TrackedView) => void;

export type OlderOptions = Omit<LegacyOptions, keyof ViewOptions>;

/** What a tracked view starts with. Its map may be given later, to `attach`. */
export type TrackedViewOptions = Attachment &
  Pick<ViewOptions<TrackedView>, 'kpi' | 'style' | 'filter' | 'callback'> & {
    /** The name that the service's `find` knows it by. */
    name?: string;
  };

/** The task that runs after a setter, where it is not `refreshTask`. */
const TASK_OF: { [Name in SetterName]?: `${'kpi' | 'filter' | 'style'}Task` } =
  {
    setKPI: 'kpiTask',
    setFilter: 'filterTask',
    setFilterNulls: 'filterTask',
    setStyle: 'styleTask',
    setZScoreStyle: 'styleTask',
  };

/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- the adapter adds these members */
export interface TrackedView extends Adapted<TrackedView> {}

/** A data view whose state is tracked, and which outlives its map. The service creates it. */
export class TrackedView extends ViewAdapter {
  /** A UUID that stays the same when the map is replaced. */
  readonly id: string = uuid();
  /** The name that the service's `find` knows it by. */
  name: string | undefined;

  protected readonly link: MapLink;
  private updates = 0;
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
    super();
    const link = new MapLink((event) => this.notify(event), defaultWorker);
    this.link = link;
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

  /** The map, once there is one. */
  get map(): MapLike | null {
    return this.track('map', this.link.options.map ?? null);
  }

  /** The id of the layer. */
  get layer(): string | undefined {
    return this.track(
      'layer',
      this.link.options.layer ?? this.link.view?.layer,
    );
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

  /** The property that holds the packed KPIs. */
  get dataProperty(): string | null | undefined {
    return this.track('dataProperty', this.link.view?.dataProperty ?? null);
  }

  /** The colour of features whose KPI is missing, once there is a map. */
  get noDataColor(): string | null {
    return this.track('noDataColor', this.link.view?.noDataColor ?? null);
  }

  /** Moves to another map or layer with the same KPI, style and filters. A failure shows in `error`. */
  attach = (options: Attachment): this => {
    this.link.attach(options);
    return this;
  };

  /** Replaces the values that are joined to the features. Without a table, the view waits for one that has its KPI. */
  setTable = (table: Table | null | undefined): this => {
    this.link.setTable(table);
    return this.catchUp();
  };

  /** Outlines one feature on the map, or none. */
  highlight = (id: FeatureId | null): this => {
    this.link.view?.highlight(id);
    this.link.highlighted = id;
    return this;
  };

  /** Resolves once there is a map, and it and the readings reflect the current state. */
  settled = (): Promise<void> => this.link.ask((view) => view.settled());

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

  // The failure of a task that nobody awaits shows in `error` and in the task's `last`.
  protected catchUp(setter?: SetterName): this {
    const task = (setter && TASK_OF[setter]) ?? 'refreshTask';
    this[task].perform().catch(() => {});
    return this;
  }

  // The map may report in the middle of a render, so nothing is announced on the spot.
  private notify(event: ViewEvent): void {
    if (event === 'update') this.updates++;
    soon(() => {
      this.announce();
      if (this.link.isClosed) return;
      if (event === 'status' && this.link.view?.status === 'loading')
        this.catchUp();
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
}
