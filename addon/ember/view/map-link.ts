import { waitForPromise } from '@ember/test-waiters';
import { ViewDestroyedError } from '../../data-view/update/pending-requests';
import { hasStyle } from '../../data-view/map/internals/style';
import type { MapApi } from '../../data-view/map/types';
import { isNameError } from '../../model/messages';
import type { FeatureId, MapLike, Table, ViewOptions } from '../../model/types';
import { SETTINGS } from '../../data-view/options';
import { NO_REPORT, ViewReadings } from '../../data-view/readings';
import { INTERNAL, VectorDataView } from '../../data-view/view';
import { ViewState } from '../../data-view/view-state';

/** The options that say what a view is attached to. The map may be absent for now. */
export type Attachment = Partial<
  Omit<ViewOptions, 'map' | 'kpi' | 'style' | 'filter' | 'callback'>
> & { map?: MapLike | null };

export type SetterName = Exclude<
  Extract<keyof VectorDataView, `set${string}`>,
  'settled'
>;

export type ViewEvent = 'update' | 'status';

/** Joins a tracked view to whichever map it has now. Its state stays the same from one map to the next. */
export class MapLink {
  options: Attachment = {};
  view: VectorDataView | null = null;
  /** Why the map could not be attached. */
  failure: Error | null = null;
  isClosed = false;
  hasData = false;
  highlighted: FeatureId | null = null;

  readonly state = new ViewState();

  private unattached = new ViewReadings(() => ({
    state: this.state,
    report: NO_REPORT,
    paintMode: null,
  }));
  private failedLayer: unknown[] = [];
  private waiting: (() => void)[] = [];
  private notify: (event: ViewEvent) => void;
  private defaultWorker: () => ViewOptions['workerUrl'];

  constructor(notify: MapLink['notify'], worker: MapLink['defaultWorker']) {
    this.notify = notify;
    this.defaultWorker = worker;
  }

  get readings(): ViewReadings {
    return this.view ?? this.unattached;
  }

  /** What setters are called on: the view, which also checks the layer and updates the map, or else the state alone. */
  get setters(): Pick<VectorDataView | ViewState, SetterName> {
    return this.view ?? this.state;
  }

  /** Whether an error is only of a name that the table, which is still to come, may have. */
  isHeld(error: unknown): boolean {
    return this.state.awaitsTable && isNameError(error);
  }

  setTable(table: Table | null | undefined): void {
    this.setters.setTable(table ?? null);
    this.state.awaitsTable = !table;
    this.resume();
  }

  attach(attachment: Attachment): void {
    const { table, ...options } = attachment;
    if ('table' in attachment) this.setTable(table);
    this.release();
    for (const [name, setter] of SETTINGS) {
      if (name in options) this.state[setter]((options[name] ?? null) as never);
      delete options[name];
    }
    this.options = { ...this.options, ...options };
    const { map, workerUrl } = this.options;
    if (map && !this.isClosed) {
      let view: VectorDataView | undefined;
      try {
        view = new VectorDataView({
          ...(this.options as ViewOptions<VectorDataView>),
          workerUrl: workerUrl ?? this.defaultWorker(),
          ...{ [INTERNAL]: { state: this.state } },
        });
        if (this.highlighted !== null) view.highlight(this.highlighted);
        this.view = view
          .on('update', () => {
            this.hasData = true;
            this.resume();
            this.notify('update');
          })
          .on('status', () => this.notify('status'));
      } catch (error) {
        view?.destroy();
        this.state.source = undefined;
        this.failure = error as Error;
        this.listenForLayer('on');
      }
    }
    this.wake();
  }

  /** Runs a query on the view, waiting for a map and starting over if that is replaced. */
  ask<T>(query: (view: VectorDataView) => Promise<T>): Promise<T> {
    const answer = (async (): Promise<T> => {
      // A view ends by itself when its map is removed.
      while (!this.isClosed && !this.view?.isDestroyed) {
        const { view, failure } = this;
        if (failure) throw failure;
        try {
          // Tests wait for a view at work, but not for a map or a table that may never come.
          if (view) return await waitForPromise(query(view));
          await this.nextChange();
        } catch (error) {
          if (view?.isDestroyed) continue;
          if (!this.isHeld(error)) throw error;
          await this.nextChange();
        }
      }
      // A deliberate stop is never an unhandled rejection.
      await Promise.resolve().then((): void => void answer.catch(() => {}));
      throw new ViewDestroyedError('The view or its map was destroyed.');
    })();
    return answer;
  }

  close(): void {
    this.isClosed = true;
    this.release();
    this.wake();
  }

  // Apps often add their layer a moment after they hand over the map. Other changes of style cannot mend a failure.
  private retryOnNewLayer = (): void => {
    const now = this.readLayer();
    // While the layer is absent there is nothing to try, but its return is a change.
    if (now.length === 0) this.failedLayer = now;
    else if (now.some((part, i) => part !== this.failedLayer[i]))
      this.attach({});
  };

  /** What a view would attach to: nothing, or the layer's type, source and source layer. */
  private readLayer(): unknown[] {
    const { map, layer } = this.options as { map: MapApi; layer: string };
    if (!hasStyle(map) || !map.getLayer(layer)) return [];
    const {
      type,
      source = '',
      sourceLayer,
      'source-layer': spelt,
    } = map.getLayer(layer)!;
    return [type, map.getSource(source), sourceLayer ?? spelt];
  }

  private listenForLayer(method: 'on' | 'off'): void {
    const map = this.options.map as MapApi;
    // The failure may be that it is no map.
    if (typeof map.getLayer !== 'function') return;
    this.failedLayer = method === 'on' ? this.readLayer() : [];
    map[method]('styledata', this.retryOnNewLayer);
  }

  private release(): void {
    const { view } = this;
    if (this.failure) this.listenForLayer('off');
    this.view = this.failure = null;
    this.hasData = false;
    this.state.source = undefined;
    view?.destroy();
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private resume(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }

  private wake(): void {
    this.resume();
    this.notify('status');
  }
}
