import type { DatasetWorker } from '../dataset/dataset-worker';
import type { Sides } from '../map/padding';
import type { MapApi } from '../map/types';
import { MapWatcher, type Scene } from '../map/watcher';
import { toError } from '../../model/messages';
import type { QueryMessage, Report, UpdateReply } from '../../model/protocol';
import type { Status } from '../../model/types';
import { GeoJsonNulls } from '../source/geojson-nulls';
import type { TileSet } from '../tile-set/tile-set';
import type { ViewState } from '../view-state';
import { type InputSources, readInputs, type UpdateInputs } from './inputs';
import { UpdateLoop } from './loop';
import { type PendingRequest, PendingRequests } from './pending-requests';
import { DroppedReplies, freshnessOf } from './staleness';
import { WorkerClient } from './worker-client';

/** A listener that calls a setter after every update holds up `settled()` for this many updates at most. */
const MAX_DEFERRALS = 3;

export interface UpdaterParts extends InputSources {
  map: MapApi;
  layer: string;
  tileSet?: TileSet;
  padding: () => Sides;
  worker: DatasetWorker;
  onStatus(status: Status, error?: Error): void;
  onReport(report: Report, status: Status, chosen: ViewState): void;
  onClear(): void;
  onMapRemoved(): void;
}

/** `null` for a request that was abandoned. */
type Outcome = UpdateReply | Error | null;

/** How far the view has come with the inputs that have this `key`. */
type Progress =
  | { state: 'none'; key?: undefined }
  /** The worker has answered, but the map has yet to draw the frame that confirms the inputs. */
  | {
      state: 'prefetched';
      key: string;
      queries: PendingRequest[];
      outcome: Outcome;
    }
  /** The paint is on the map, and the numbers are published. */
  | { state: 'reported'; key: string; status: Status; report: Report }
  /** Nothing is tried again until the inputs change, or someone asks. */
  | { state: 'failed'; key: string; error: Error };

/** One turn of the loop. */
interface Step {
  inputs: UpdateInputs;
  /** The requests that were waiting when it began, and those of them that hold a query. */
  requests: PendingRequest[];
  queries: PendingRequest[];
  signal: AbortSignal;
}

/** Keeps the paint and the numbers in step with the map, with one request in flight at a time. */
export class Updater {
  private readonly loop = new UpdateLoop((signal) => this.attempt(signal));
  private readonly requests = new PendingRequests();
  private readonly dropped = new DroppedReplies();
  private readonly watcher: MapWatcher;
  private readonly worker: WorkerClient;
  private readonly nulls: GeoJsonNulls;
  private progress: Progress = { state: 'none' };
  /** The `contentKey` of the inputs that were last painted. */
  private paintedKey = '';

  constructor(private readonly parts: UpdaterParts) {
    this.worker = new WorkerClient(parts.worker, parts.map, () =>
      this.schedule(),
    );
    this.nulls = new GeoJsonNulls(parts.map);
    this.watcher = new MapWatcher(parts.map, parts.layer, parts.padding, {
      onMove: () => this.invalidate(),
      onStyle: () => this.recheck(),
      onNewData: () => {
        parts.source.properties = [];
        this.nulls.forget();
        parts.painters.expectNewData();
        if (this.progress.state === 'reported')
          this.progress = { state: 'none' };
        this.invalidate();
      },
      onTile: (tile) =>
        parts.source.info &&
        this.worker.sendAhead(parts.source.info.schema, tile),
      onChange: () => this.schedule(),
      onRemove: () => parts.onMapRemoved(),
    });
    // The worker starts while the map loads. If it cannot, the first update reports that.
    parts.worker.start().catch(() => {});
    this.schedule();
  }

  /** Call this when the published numbers no longer hold. */
  invalidate(): void {
    this.loop.restart();
    this.parts.onStatus('loading');
  }

  /** With no query, resolves once the view has settled. Asking also tries again after a failure. */
  ask(query?: QueryMessage, onPartial?: () => void): Promise<unknown> {
    this.parts.tileSet?.retry();
    this.recheck();
    return this.requests.add(query, onPartial);
  }

  /** Changes made in one tick are applied together, after it. */
  schedule(): void {
    this.loop.schedule();
  }

  stop(): void {
    this.loop.stop();
    this.watcher.stop();
    this.worker.end();
    this.requests.close();
  }

  private recheck(): void {
    this.parts.painters.suspectChange();
    this.schedule();
  }

  private async attempt(signal: AbortSignal): Promise<void> {
    // Requests that arrive after this point schedule their own step.
    const requests = this.requests.pending;
    try {
      const scene = this.readScene();
      this.watcher.follow(scene);
      const inputs = this.inputsFor(scene);
      if (!inputs) return this.parts.onStatus('loading');
      const queries = requests.filter((request) => request.query);
      await this.step({ inputs, requests, queries, signal });
    } catch (thrown) {
      const error = toError(thrown);
      // Unless something has changed, later requests fail too. If each had a new
      // attempt, code that calls `settled()` on every `loading` would retry for ever.
      for (const request of signal.aborted ? requests : this.requests.pending)
        this.requests.fail(request, error);
      this.parts.onStatus('error', error);
    }
  }

  /** A new style takes a tile set's layers with it, so they are put back first. */
  private readScene(): Scene | undefined {
    return this.parts.tileSet?.place() === false
      ? undefined
      : this.watcher.read();
  }

  private inputsFor(scene: Scene | undefined): UpdateInputs | undefined {
    return readInputs(scene, this.watcher.camera.revision, this.parts);
  }

  private async step(step: Step): Promise<void> {
    const { painters } = this.parts;
    const { scene, info, key, contentKey } = step.inputs;
    painters.attach(scene.layer, info);

    const progress = this.progress.key === key ? this.progress : undefined;
    if (progress?.state === 'failed' && step.requests.length === 0)
      return this.parts.onStatus('error', progress.error);
    const isReported =
      progress?.state === 'reported' && !painters.isOverwritten;
    if (!isReported) this.parts.onStatus('loading');

    if (scene.isFinal) {
      try {
        await this.settle(step, isReported);
      } catch (error) {
        this.progress = { state: 'failed', key, error: toError(error) };
        throw error;
      }
    } else if (scene.isAlmostFinal) {
      if (!isReported) await this.prefetch(step);
    } else if (this.paintedKey !== contentKey) await this.paintAhead(step);
  }

  /** While the map is still moving or loading, only the paint follows it, so that no tile waits for the last one. */
  private async paintAhead(step: Step): Promise<void> {
    this.progress = { state: 'none' };
    const outcome = await this.request({ ...step, queries: [] }, true);
    if (outcome) this.paintedKey = step.inputs.contentKey;
    // A name may be unknown only because its tile has yet to come. If it is still wrong then, `settle` reports it.
    if (!outcome || outcome instanceof Error) return;
    if (this.isWorthShowing(step.inputs))
      await this.paint(outcome, step.inputs);
  }

  /** The worker answers while the map draws the frame that confirms the inputs. */
  private async prefetch(step: Step): Promise<void> {
    const { inputs, queries } = step;
    const outcome = this.prefetched(step) ?? (await this.request(step, true));
    this.progress = { state: 'prefetched', key: inputs.key, queries, outcome };
  }

  private prefetched({ inputs, queries }: Step): Outcome {
    const { progress } = this;
    const isSame =
      progress.state === 'prefetched' &&
      progress.key === inputs.key &&
      progress.queries.length === queries.length &&
      progress.queries.every((query, i) => query === queries[i]);
    return isSame ? progress.outcome : null;
  }

  private async settle(step: Step, isReported: boolean): Promise<void> {
    const { inputs, requests, queries } = step;
    let reloads = false;

    if (!isReported || queries.length > 0) {
      const early = this.prefetched(step);
      const outcome = early ?? (await this.request(step, !isReported));
      if (this.progress.state === 'prefetched')
        this.progress = { state: 'none' };
      if (!outcome || !this.isWorthShowing(inputs)) return;
      if (outcome instanceof Error) {
        if (/^(Load|Release)Error$/.test(outcome.name)) this.clear();
        if (outcome.name === 'ReleaseError' && this.parts.source.mendRelease())
          return this.invalidate();
        throw withSourceTrouble(outcome, inputs);
      }
      if (!isReported) reloads = await this.paint(outcome, inputs);
      outcome.answers.forEach(
        (answer, i) => answer && this.requests.finish(queries[i]!, answer),
      );
      // Word that the rest were answered may have come while this reply was held.
      if (early && outcome.answers.includes(null)) this.schedule();
      // A query can raise a diagnostic.
      if (!isReported || this.isNews(outcome.report))
        this.report(inputs, outcome.report);
    }

    this.watcher.camera.caughtUp();
    if (isReported && this.progress.state === 'reported')
      this.parts.onStatus(this.progress.status);
    if (reloads) return;
    // A listener may have called a setter, which has scheduled another step.
    const hasChanged = this.parts.state.revision !== inputs.stateRevision;
    for (const request of requests)
      if (
        !request.query &&
        (!hasChanged || ++request.deferrals > MAX_DEFERRALS)
      )
        this.requests.finish(request);
  }

  private request(
    { inputs, queries, signal }: Step,
    paints: boolean,
  ): Promise<Outcome> {
    const { scene, info, layer, linked, settings } = inputs;
    const { painters, state } = this.parts;
    const update = {
      schema: info.schema,
      tiles: scene.tiles,
      viewport: scene.isDrawn
        ? this.watcher.camera.viewport(scene.isFinal)
        : null,
      queries: queries.map((request) => request.query!),
      style: state.style,
      table: state.checkedTable,
      nulls: this.nulls.seenBy(
        layer.filter,
        scene.layer.source,
        info.schema.dataProperty,
      ),
      stateKey: painters.own.stateKey,
      painted: painters.own.revision,
      layer,
      linked: linked.map((one) => ({
        ...one,
        painted: painters.revisionOf(one.stateKey),
      })),
      settings,
      paints,
    };
    return this.worker.update(update, signal).catch(toError);
  }

  /** False if things changed while the worker was busy. Another step then follows. */
  private isWorthShowing(asked: UpdateInputs): boolean {
    if (this.loop.isStopped) return false;
    const freshness = freshnessOf(asked, this.inputsFor(this.readScene()));
    if (freshness !== 'current') {
      this.schedule();
      this.dropped.add();
      const cannotWait =
        this.dropped.areTooMany || this.watcher.camera.isOverdue;
      if (freshness === 'void' || !cannotWait) return false;
    }
    this.dropped.reset();
    return true;
  }

  /** Resolves to whether tiles now reload, which the next frame must wait for. */
  private async paint(
    { paint }: UpdateReply,
    { scene }: UpdateInputs,
  ): Promise<boolean> {
    const reloads = await this.parts.painters.apply(paint!, scene);
    if (reloads && !this.loop.isStopped) this.watcher.awaitFrame();
    return reloads;
  }

  /** The last colours and numbers would be taken for those of the values that did not come. */
  private clear(): void {
    this.parts.painters.clear();
    this.parts.onClear();
  }

  private isNews({ diagnostics }: Report): boolean {
    const { progress } = this;
    return (
      progress.state === 'reported' &&
      JSON.stringify(diagnostics) !==
        JSON.stringify(progress.report.diagnostics)
    );
  }

  private report(
    { scene, key, contentKey, diagnostics, chosen }: UpdateInputs,
    report: Report,
  ): void {
    const isPartial =
      scene.isPartial ||
      report.diagnostics.some(({ code }) => code === 'tile-unreadable');
    const status = isPartial ? 'partial' : 'ready';
    this.progress = { state: 'reported', key, status, report };
    this.paintedKey = contentKey;
    this.parts.onReport(
      { ...report, diagnostics: [...diagnostics, ...report.diagnostics] },
      status,
      chosen,
    );
  }
}

/** A name is often unknown only because the source's metadata could not be read, which a failed update must then say. */
function withSourceTrouble(cause: Error, { info }: UpdateInputs): Error {
  const trouble = info.diagnostics.find(({ code }) =>
    /^(tilejson|dictionary)-unreadable$/.test(code),
  );
  return trouble
    ? new Error(`${cause.message} ${trouble.message}`, { cause })
    : cause;
}
