import { stylesIn } from './checks';
import { type EngineHandle, EngineLink } from './engine-link';
import { type Errand, Errands } from './errands';
import type { SourceInfo } from './map/source-info';
import type { MapApi } from './map/types';
import { MapWatcher, type Scene } from './map/watcher';
import { toError } from './messages';
import type { Painter } from './paint/painter';
import type {
  OwnLayer,
  PaintUpdate,
  Question,
  Report,
  Settings,
  UpdateReply,
} from './protocol';
import type { SourceBinding } from './source-binding';
import type { Diagnostic, Status, ViewOptions } from './types';
import type { ViewState } from './view-state';

const MAX_CRASHES = 3;
/** Under changes that never pause, a reply is shown after this many were dropped, over this many ms. */
const MAX_DROPPED = 3;
const MAX_DROPPED_MS = 250;

/** All that an update depends on, at one moment. */
interface Snapshot {
  scene: Scene;
  info: SourceInfo;
  layer: OwnLayer;
  settings: Settings;
  /** Differs whenever the paint may. */
  paintKey: string;
  /** Differs whenever anything may. */
  key: string;
}

export interface UpdaterParts {
  map: MapApi;
  layer: string;
  workerUrl: ViewOptions['workerUrl'];
  state: ViewState;
  source: SourceBinding;
  painter: Painter;
  /** The layer's filter, for a view that writes that filter itself. */
  baseFilter?: { value: unknown };
  onStatus(status: Status, error?: Error): void;
  onReport(report: Report, status: Status): void;
  onMapRemoved(): void;
}

/** Keeps the worker, the paint and the numbers in step with the map, with one request in flight at a time. */
export class Updater {
  private readonly watcher: MapWatcher;
  private readonly engine: EngineLink;
  private readonly errands = new Errands();
  private info?: SourceInfo;
  private stateRevision = 0;
  /** The keys of the last snapshots that were painted, that were reported, and that failed. */
  private done: {
    painted?: string;
    reported?: string;
    failed?: string;
    status?: Status;
  } = {};
  private dropped?: { count: number; since: number };
  private crashes = 0;
  private isDue = false;
  private isRunning = false;
  private isStopped = false;

  constructor(private readonly parts: UpdaterParts) {
    this.engine = new EngineLink(parts.workerUrl, () => this.recover());
    this.watcher = new MapWatcher(parts.map, parts.layer, {
      onMove: () => {
        parts.onStatus('loading');
        this.schedule();
      },
      onStyle: () => this.lookAgain(),
      onChange: () => this.schedule(),
      onRemove: () => parts.onMapRemoved(),
    });
    this.schedule();
  }

  stateChanged(): void {
    if (this.isStopped) return;
    this.stateRevision++;
    this.parts.onStatus('loading');
    this.lookAgain();
  }

  /** With no question, resolves once the view has settled. Asking also retries after a failure. */
  ask(question?: Question): Promise<unknown> {
    this.done.failed = undefined;
    if (this.crashes > MAX_CRASHES) this.crashes = 0;
    this.lookAgain();
    return this.errands.add(question);
  }

  /** Changes made in one tick are applied together, after it. */
  schedule(): void {
    this.isDue = true;
    if (this.isRunning) return;
    this.isRunning = true;
    queueMicrotask(() => void this.run());
  }

  stop(): void {
    this.isStopped = true;
    this.watcher.stop();
    this.engine.end();
    this.errands.close();
  }

  private lookAgain(): void {
    this.parts.painter.suspectChange();
    this.schedule();
  }

  private recover(): void {
    this.crashes++;
    this.done = {};
    this.schedule();
  }

  private async run(): Promise<void> {
    while (this.isDue && !this.isStopped) {
      this.isDue = false;
      try {
        await this.step();
      } catch (thrown) {
        if (this.isStopped) break;
        const error = toError(thrown);
        // `recover` follows a crash.
        if (
          error.name === 'WorkerCrashError' &&
          this.engine.hasStarted &&
          this.crashes < MAX_CRASHES
        )
          continue;
        if (error.name.startsWith('Worker')) this.crashes = MAX_CRASHES + 1;
        this.errands.failAll(error);
        this.parts.onStatus('error', error);
      }
    }
    this.isRunning = false;
  }

  private async step(): Promise<void> {
    if (this.crashes > MAX_CRASHES) return;
    const handle = await this.engine.start();
    const now = this.snapshot();
    if (!now) return this.parts.onStatus('loading');
    const { scene, key, paintKey } = now;
    const { painter } = this.parts;
    if (key === this.done.failed) return;

    const errands = scene.isFinal ? this.errands.pending : [];
    const questions = errands.filter((errand) => errand.question);
    const isReported = key === this.done.reported && !painter.isOverwritten;
    if (!isReported) this.parts.onStatus('loading');
    // Before the map has come to rest, only the paint follows it, so that new tiles do not wait for the last.
    const paints = scene.isFinal ? !isReported : paintKey !== this.done.painted;

    let reloads = false;
    if (paints || questions.length > 0) {
      const reply = await this.request(handle, now, questions, paints);
      if (!reply) return;
      if (reply.paint && (scene.isFinal || !reply.paint.listsFeatures))
        reloads = await this.paint(reply.paint);
      if (this.isStopped) return;
      this.done.painted = paintKey;
      questions.forEach((errand, i) =>
        this.errands.finish(errand, reply.answers[i]),
      );
      if (paints && scene.isFinal) this.report(now, reply.report);
      else if (paints) this.done.reported = undefined;
    } else if (scene.isFinal) {
      this.watcher.camera.caughtUp();
      this.parts.onStatus(this.done.status!);
    }
    if (!reloads)
      for (const errand of errands)
        if (!errand.question) this.errands.finish(errand);
  }

  private snapshot(): Snapshot | undefined {
    const { source, state, painter, baseFilter } = this.parts;
    const scene = this.isStopped ? undefined : this.watcher.read();
    const info = scene && source.describe(scene.layer);
    if (!scene || !info) return undefined;
    if (info !== this.info) {
      this.info = info;
      this.done = {};
      painter.attach(scene.layer);
    }

    const settings = state.toSettings(scene.layer.color);
    const layer = painter.ownLayer(scene.layer, settings.styles);
    if (baseFilter) layer.filter = baseFilter.value;
    const paintKey = JSON.stringify([
      this.stateRevision,
      scene.tiles.map((tile) => tile.key),
      layer,
      scene.layer.color,
    ]);
    const key = JSON.stringify([
      paintKey,
      this.watcher.camera.revision,
      scene.diagnostics,
      painter.diagnostics,
    ]);
    return { scene, info, layer, settings, paintKey, key };
  }

  /** `undefined` if things changed while the worker was at it. */
  private async request(
    handle: EngineHandle,
    now: Snapshot,
    errands: Errand[],
    paints: boolean,
  ): Promise<UpdateReply | undefined> {
    const { scene, info, layer, settings } = now;
    const { painter } = this.parts;
    const ground = scene.isDrawn ? this.watcher.camera.ground : null;
    const styles = stylesIn(this.parts.state.style);
    if (await this.engine.feed(handle, info.schema, scene.tiles))
      painter.revision = 0;

    try {
      const reply = await handle.api.update({
        tiles: scene.tiles.map((tile) => tile.key),
        questions: errands.map((errand) => errand.question!),
        stateKey: painter.stateKey,
        painted: painter.revision,
        ground,
        layer,
        settings,
        paints,
      });
      const { functionInputs: inputs, report } = reply;
      if (inputs) {
        const outputs = styles.flatMap((style) =>
          'fn' in style
            ? [
                [
                  style.property,
                  inputs.map((value) => style.fn(value, report.summary!)),
                ] as const,
              ]
            : [],
        );
        reply.paint = await handle.api.paint(Object.fromEntries(outputs));
      }
      this.crashes = 0;
      return this.isWorthShowing(now) ? reply : undefined;
    } catch (error) {
      if (toError(error).name.startsWith('Worker')) throw error;
      // A name may be unknown only because its tile has yet to come, and a newer state may have mended it.
      this.done = { painted: now.paintKey };
      if (!scene.isFinal || this.snapshot()?.key !== now.key)
        return void this.schedule();
      this.done.failed = now.key;
      throw error;
    }
  }

  private isWorthShowing({ scene, info, key, settings }: Snapshot): boolean {
    const latest = this.snapshot();
    if (latest?.info !== info) return false;
    const isCurrent = scene.isFinal
      ? latest.key === key && latest.scene.isFinal
      : latest.settings.kpi === settings.kpi &&
        latest.settings.filters === settings.filters;
    if (!isCurrent) {
      this.schedule();
      const dropped = (this.dropped ??= { count: 0, since: performance.now() });
      const isStarved =
        ++dropped.count > MAX_DROPPED &&
        performance.now() - dropped.since > MAX_DROPPED_MS;
      if (!isStarved && !this.watcher.camera.isRestless) return false;
    }
    this.dropped = undefined;
    return true;
  }

  private async paint(update: PaintUpdate): Promise<boolean> {
    const reloads = await this.parts.painter.apply(update);
    if (reloads && !this.isStopped) this.watcher.awaitFrame();
    return reloads;
  }

  private report({ scene, info, key }: Snapshot, report: Report): void {
    const diagnostics = [
      ...info.diagnostics,
      ...scene.diagnostics,
      ...thinning(scene, info),
      ...report.diagnostics,
      ...this.parts.painter.diagnostics,
    ];
    const isPartial =
      scene.isPartial ||
      diagnostics.some(({ code }) => code === 'tile-unreadable');
    this.done.reported = key;
    this.done.status = isPartial ? 'partial' : 'ready';
    this.watcher.camera.caughtUp();
    this.parts.onReport({ ...report, diagnostics }, this.done.status);
  }
}

function thinning(
  { tiles }: Scene,
  { thinnedZooms }: SourceInfo,
): Diagnostic[] {
  const thinned = tiles.find((tile) => thinnedZooms.includes(tile.z));
  const message = `The tiles of zoom ${thinned?.z} were thinned, so the counts are not of the original features. Zoom in.`;
  return thinned ? [{ code: 'thinned', message }] : [];
}
