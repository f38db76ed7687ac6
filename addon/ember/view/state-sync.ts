import { waitForPromise } from '@ember/test-waiters';
import type { MapApi } from '../../data-view/map/types';
import { toError } from '../../model/messages';
import type { AnyCondition, Field, Filters } from '../../model/types';
import { fingerprint } from './fingerprint';
import {
  type Camera,
  readState,
  type SavedState,
  writeState,
} from './state-text';
import type { TrackedView } from './view';

/** In ms. Browsers limit how often a URL may change, and playing or dragging would pass that. */
const QUIET = 400;
/** In zoom levels. A page's layout moves this much while it loads, which must not change a link's camera. */
const SAME_SIZE = 1 / 3;

/** What the component's own arguments give, which a state is laid over. */
interface Defaults {
  kpi?: Field;
  filters: Filters<AnyCondition>;
}

interface StateHost {
  readonly defaults: Defaults;
  onChange(state: string): void;
  report(error: Error): void;
}

/** Keeps a view's KPI, filters and camera in step with one string, both ways. */
export class StateSync {
  private given = '';
  /** The state that the app knows of, as it would be written now but for the map's size. `undefined` until the next update. */
  private known?: string;
  /** Those that were reported and have yet to come back. */
  private echoes: string[] = [];
  private map: MapApi | null = null;
  private firstCamera?: Camera;
  /** Where to put the next map. */
  private camera?: Camera;
  private isQuiet = true;

  constructor(
    readonly view: TrackedView,
    private readonly host: StateHost,
  ) {
    view.on('update', this.notice);
  }

  /** Call this after the other arguments have been applied. Empty text stands for the defaults. */
  apply(text: string): void {
    const map = this.view.map as MapApi | null;
    if (map !== this.map && (this.map = map)) {
      this.firstCamera = cameraOf(map);
      if (this.camera) moveTo(map, this.camera);
    }
    if (text === this.given) return;
    this.given = text;
    const echo = this.echoes.indexOf(text);
    this.echoes = echo < 0 ? [] : this.echoes.slice(echo + 1);
    if (echo < 0) void this.restore(text);
  }

  stop(): void {
    this.view.off('update', this.notice);
  }

  private async restore(text: string): Promise<void> {
    const before = this.read();
    let isChanged = false;
    try {
      const state = text ? readState(text) : { filters: {} };
      isChanged = true;
      this.set(state);
      // Its names can be checked only against the data.
      await this.view.settled();
    } catch (thrown) {
      const cause = toError(thrown);
      if (this.given !== text || /^(Load|ViewDestroyed)Error$/.test(cause.name))
        return;
      try {
        if (isChanged) this.set(before);
      } catch {
        // The view was wrong before too, which its status shows.
      }
      this.host.report(
        new Error(`The saved state is left out. ${cause.message}`, { cause }),
      );
    }
  }

  private set(state: SavedState): void {
    const { view } = this;
    const { defaults } = this.host;
    this.known = undefined;
    // The old filters may not suit the new KPI.
    for (const key of Object.keys(view.filters)) view.setFilter([], key);
    view.setKPI(state.kpi ?? defaults.kpi ?? view.kpi);
    for (const [key, conditions] of Object.entries({
      ...defaults.filters,
      ...state.filters,
    }))
      view.setFilter(conditions, key);
    this.camera = state.camera;
    const camera = state.camera ?? this.firstCamera;
    if (this.map && camera) moveTo(this.map, camera);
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
      camera: this.map ? cameraOf(this.map) : this.camera,
    };
  }

  private notice = (): void => {
    if (!this.isQuiet || this.view.isDestroyed) return;
    const state = this.read();
    const { known } = this;
    this.known = writeState(state);
    if (known === undefined || known === this.known) return;
    this.camera = state.camera;
    // The map's size goes with a change, but is none itself.
    const camera = this.map && [...state.camera!, ...sizeOf(this.map)];
    const text = camera
      ? writeState({ ...state, camera: camera as Camera })
      : this.known;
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

function cameraOf(map: MapApi): Camera {
  const { lng, lat } = map.getCenter();
  const numbers = [lng, lat, map.getZoom(), map.getBearing(), map.getPitch()];
  return numbers.map((value, i) =>
    Number(value.toFixed(i < 2 ? 6 : 3)),
  ) as Camera;
}

function sizeOf(map: MapApi): [width: number, height: number] {
  const { clientWidth, clientHeight } = map.getCanvas();
  return [clientWidth, clientHeight];
}

/** On a map of another size, it zooms to show what the first one showed. */
function moveTo(map: MapApi, camera: Camera): void {
  const [lng, lat, zoom, bearing, pitch, width = 0, height = 0] = camera;
  const [ownWidth, ownHeight] = sizeOf(map);
  const step = Math.log2(Math.min(ownWidth / width, ownHeight / height));
  const isResized = Number.isFinite(step) && Math.abs(step) > SAME_SIZE;
  map.jumpTo({
    center: [lng, lat],
    zoom: isResized ? zoom + step : zoom,
    bearing,
    pitch,
  });
}
