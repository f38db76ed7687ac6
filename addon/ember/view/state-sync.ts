import { waitForPromise } from '@ember/test-waiters';
import type { MapApi } from '../../data-view/map/types';
import { toError } from '../../model/messages';
import type { AnyCondition, Field, Filters } from '../../model/types';
import { soon } from '../soon';
import { fingerprint } from './fingerprint';
import { LinkCamera } from './link-camera';
import { sortsOf } from './sorts';
import { readState, type SavedState, writeState } from './state-text';
import type { TrackedView } from './view';

/** In ms. Browsers limit how often a URL may change, and playing or dragging would pass that. */
const QUIET = 400;
/** Errors that no state can cause. */
const UNRELATED = /^(Load|ViewDestroyed|Worker\w+)Error$/;

/** What the component's own arguments give, which a state is laid over. */
interface Defaults {
  kpi?: Field;
  filters: Filters<AnyCondition>;
}

interface StateHost {
  readonly defaults: Defaults;
  onChange(state: string): void;
  onShowsMore(showsMore: boolean): void;
  report(error: Error): void;
}

/** A state whose names the data has yet to bear out. */
interface Trial {
  state: SavedState;
  before: SavedState;
  /** The message of an error that the view has without the state too. */
  excused?: string;
  /** The error that the view is being tried without the state for. */
  suspected?: Error;
}

/** Keeps a view's KPI, filters, sorts and camera in step with one string, both ways. */
export class StateSync {
  private given = '';
  /** The state that the app knows of, as it would be written now but for the map's size. `undefined` until the next update. */
  private known?: string;
  /** Those that were reported and have yet to come back. */
  private echoes: string[] = [];
  private readonly camera: LinkCamera;
  private trial?: Trial;
  private isQuiet = true;

  constructor(
    readonly view: TrackedView,
    private readonly host: StateHost,
  ) {
    this.camera = new LinkCamera((showsMore) => host.onShowsMore(showsMore));
    view.on('update', this.notice).on('status', this.noticeError);
    sortsOf(view).listeners.add(this.notice);
  }

  /** Call this after the other arguments have been applied. Empty text stands for the defaults. */
  apply(text: string): void {
    const { view } = this;
    this.camera.follow(view.map as MapApi | null);
    if (text === this.given) {
      // A view from the service may have had its last update already.
      if (this.known === undefined && view.status === 'ready') this.notice();
      return;
    }
    this.given = text;
    const echo = this.echoes.indexOf(text);
    this.echoes = echo < 0 ? [] : this.echoes.slice(echo + 1);
    if (echo < 0) this.restore(text);
  }

  /** Takes on an error of the view that the state may have caused, and reports it once that is known. */
  takes(error: Error): boolean {
    const { trial, view } = this;
    const { message, name } = error;
    if (!trial) return false;
    if (message === trial.suspected?.message) return true;
    if (message !== view.error?.message) return false;
    if (trial.suspected) return true;
    if (message === trial.excused || UNRELATED.test(name)) return false;
    trial.suspected = error;
    soon(() => this.judge(trial, error));
    return true;
  }

  stop(): void {
    this.trial = undefined;
    this.camera.follow(null);
    this.view.off('update', this.notice).off('status', this.noticeError);
    sortsOf(this.view).listeners.delete(this.notice);
  }

  private restore(text: string): void {
    let state: SavedState;
    try {
      state = text ? readState(text) : { filters: {} };
    } catch (cause) {
      return this.reject(toError(cause));
    }
    const { before = this.read(), excused } = this.trial ?? {
      excused: this.view.error?.message,
    };
    this.begin({ state, before, excused });
  }

  private begin(trial: Trial): void {
    this.trial = trial;
    try {
      this.set(trial.state, trial.before.kpi);
    } catch (cause) {
      this.trial = undefined;
      this.undo(trial);
      this.reject(toError(cause));
    }
  }

  /** An error is the state's if it goes with the state. One such as a layer that is late must not cost the link. */
  private async judge(trial: Trial, cause: Error): Promise<void> {
    if (this.trial !== trial) return;
    this.undo(trial);
    const left = await this.view.settled().then(() => null, toError);
    if (this.trial !== trial || this.view.isDestroyed) return;
    if (left?.message === cause.message) {
      const { state, before } = trial;
      return this.begin({ state, before, excused: cause.message });
    }
    this.trial = undefined;
    this.reject(cause);
    if (left) this.host.report(left);
    else this.notice();
  }

  private undo({ before }: Trial): void {
    try {
      this.set(before, before.kpi);
    } catch {
      // The view was wrong before too, which its status shows.
    }
  }

  private reject(cause: Error): void {
    this.host.report(
      new Error(`The saved state is left out. ${cause.message}`, { cause }),
    );
  }

  /** `base` gives the levels that the state's KPI leaves out. */
  private set(state: SavedState, base: SavedState['kpi']): void {
    const { view } = this;
    const { defaults } = this.host;
    this.known = undefined;
    this.camera.restore(state.camera);
    sortsOf(view).byKey = state.sorts ?? {};
    // The old filters may not suit the new KPI.
    for (const key of Object.keys(view.filters)) view.setFilter([], key);
    // A KPI keeps the levels of the last one, which may be a wrong one that is not checked yet.
    if (fingerprint(view.kpi) !== fingerprint(base))
      view.setKPI(null).setKPI(base ?? null);
    view.setKPI(state.kpi ?? defaults.kpi ?? view.kpi);
    for (const [key, conditions] of Object.entries({
      ...defaults.filters,
      ...state.filters,
    }))
      view.setFilter(conditions, key);
  }

  /** Filters that the arguments give are left out, so that an old link follows the app's new ones. */
  private read(): SavedState {
    const { kpi, filters } = this.view;
    const { filters: given } = this.host.defaults;
    const own = Object.keys({ ...given, ...filters })
      .filter(
        (key) =>
          fingerprint(filters[key] ?? []) !== fingerprint(given[key] ?? []),
      )
      .map((key) => [key, filters[key] ?? []] as const);
    return {
      kpi,
      filters: Object.fromEntries(own),
      camera: this.camera.current,
      sorts: sortsOf(this.view).byKey,
    };
  }

  private noticeError = ({ error }: TrackedView): void => {
    if (error) this.takes(error);
  };

  private notice = (): void => {
    const { view, camera } = this;
    if (view.isDestroyed || this.trial?.suspected) return;
    // Where there are no features, as over the sea, their properties may not be known.
    if (view.isAnyInView && !view.isLoading && !view.error)
      this.trial = undefined;
    const now = writeState(this.read());
    this.known ??= now;
    if (!this.isQuiet || (now === this.known && !camera.isOutgrown)) return;
    const text = writeState({ ...this.read(), camera: camera.save() });
    this.known = writeState(this.read());
    this.echoes = [...this.echoes.slice(-20), text];
    this.isQuiet = false;
    void waitForPromise(
      new Promise((resolve) => setTimeout(resolve, QUIET)),
    ).then(() => {
      this.isQuiet = true;
      if (this.known !== undefined) this.notice();
    });
    this.host.onChange(text);
  };
}
