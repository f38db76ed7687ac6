import { EngineLink } from './engine-link';
import { type Errand, Errands } from './errands';
import type { SourceInfo } from './map/source-info';
import type { MapApi } from './map/types';
import { MapWatcher } from './map/watcher';
import { toError } from './messages';
import type { Question, Report, UpdateReply } from './protocol';
import { type Snapshot, type SnapshotSources, takeSnapshot } from './snapshot';
import type { Status, ViewOptions } from './types';

/** Under changes that never pause, a reply is shown after this many were dropped, over this many ms. */
const MAX_DROPPED = 3;
const MAX_DROPPED_MS = 250;
const MAX_FOLLOW_UPS = 3;

export interface UpdaterParts extends SnapshotSources {
  map: MapApi;
  layer: string;
  workerUrl: ViewOptions['workerUrl'];
  onStatus(status: Status, error?: Error): void;
  onReport(report: Report, status: Status): void;
  onMapRemoved(): void;
}

/** What has been done for one source, by the keys of the snapshots that it was done for. */
interface Progress {
  info?: SourceInfo;
  painted?: string;
  fetched?: {
    key: string;
    asked: Errand[];
    reply: Promise<UpdateReply | Error>;
  };
  reported?: { key: string; status: Status };
  failed?: { key: string; error: Error };
}

const questionsIn = (errands: Errand[]): Errand[] =>
  errands.filter((errand) => errand.question);

/** Keeps the paint and the numbers in step with the map, with one request in flight at a time. */
export class Updater {
  private readonly watcher: MapWatcher;
  private readonly engine: EngineLink;
  private readonly errands = new Errands();
  private progress: Progress = {};
  private dropped?: { count: number; since: number };
  private followUps = 0;
  private invalidations = 0;
  private isDue = false;
  private isRunning = false;
  private isStopped = false;

  constructor(private readonly parts: UpdaterParts) {
    this.engine = new EngineLink(parts.workerUrl);
    this.watcher = new MapWatcher(parts.map, parts.layer, {
      onMove: () => this.invalidate(),
      onStyle: () => this.lookAgain(),
      onNewData: () => {
        parts.source.properties = [];
        this.progress.reported = undefined;
        this.invalidate();
      },
      onTile: (tile) =>
        parts.source.info && this.engine.send(parts.source.info.schema, tile),
      onChange: () => this.schedule(),
      onRemove: () => parts.onMapRemoved(),
    });
    // It starts while the map loads. A failure shows at the first update.
    this.engine.start().catch(() => {});
    this.schedule();
  }

  /** The numbers no longer hold. */
  invalidate(): void {
    this.invalidations++;
    this.parts.onStatus('loading');
    this.schedule();
  }

  /** With no question, resolves once the view has settled. Asking also tries again after a failure. */
  ask(question?: Question): Promise<unknown> {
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

  private async run(): Promise<void> {
    while (this.isDue && !this.isStopped) {
      this.isDue = false;
      // Later ones have made another step due.
      const errands = this.errands.pending;
      const { invalidations } = this;
      try {
        await this.step(errands);
      } catch (thrown) {
        const error = toError(thrown);
        // Those who joined this attempt share its failure. Were each to start
        // another, whoever waits on every `loading` would keep it going for ever.
        const failed =
          invalidations === this.invalidations ? this.errands.pending : errands;
        for (const errand of failed) this.errands.fail(errand, error);
        this.parts.onStatus('error', error);
      }
    }
    this.isRunning = false;
  }

  private async step(errands: Errand[]): Promise<void> {
    const { parts } = this;
    const now = takeSnapshot(this.watcher, parts);
    if (!now) return parts.onStatus('loading');
    if (now.info !== this.progress.info) {
      this.progress = { info: now.info };
      parts.painter.attach(now.scene.layer);
    }

    const { reported, failed, painted } = this.progress;
    if (failed?.key === now.key && errands.length === 0) throw failed.error;
    const isReported =
      reported?.key === now.key && !parts.painter.isOverwritten;
    if (!isReported) parts.onStatus('loading');

    if (now.scene.isFinal) {
      try {
        await this.settle(now, errands, isReported);
      } catch (error) {
        this.progress.failed = { key: now.key, error: toError(error) };
        throw error;
      }
    } else if (now.scene.isAlmostFinal)
      await (isReported || this.fetchReply(now, questionsIn(errands), true));
    else if (painted !== now.contentKey) await this.paintAhead(now);
  }

  /** Before the map has come to rest only the paint follows it, so that no tile waits for the last. */
  private async paintAhead(now: Snapshot): Promise<void> {
    this.progress = { info: now.info, painted: now.contentKey };
    // A name may be unknown only because its tile has yet to come. What is still wrong then is reported.
    const reply = await this.request(now, [], true).catch(() => undefined);
    if (reply && !reply.paint!.listsFeatures && this.isWorthShowing(now))
      await this.paint(reply);
  }

  private async settle(
    now: Snapshot,
    errands: Errand[],
    isReported: boolean,
  ): Promise<void> {
    const { progress } = this;
    const asked = questionsIn(errands);
    let reloads = false;

    if (!isReported || asked.length > 0) {
      const reply = await this.fetchReply(now, asked, !isReported);
      progress.fetched = undefined;
      if (!this.isWorthShowing(now)) return;
      if (reply instanceof Error) throw reply;
      if (!isReported) reloads = await this.paint(reply);
      asked.forEach((errand, i) =>
        this.errands.finish(errand, reply.answers[i]),
      );
      if (!isReported) this.report(now, reply.report);
    }

    this.watcher.camera.caughtUp();
    if (isReported && progress.reported)
      this.parts.onStatus(progress.reported.status);
    // A listener may have called a setter. One that always does must not hold up the waiting for ever.
    this.followUps =
      this.parts.state.revision === now.stateRevision ? 0 : this.followUps + 1;
    if (reloads || (this.followUps > 0 && this.followUps <= MAX_FOLLOW_UPS))
      return;
    for (const errand of errands) this.errands.finish(errand);
  }

  /** The worker may answer while the map draws the frame that confirms its question. */
  private fetchReply(
    now: Snapshot,
    asked: Errand[],
    paints: boolean,
  ): Promise<UpdateReply | Error> {
    const { fetched } = this.progress;
    const isSame =
      fetched?.key === now.key &&
      fetched.asked.length === asked.length &&
      fetched.asked.every((errand, i) => errand === asked[i]);
    if (isSame) return fetched.reply;
    const reply = this.request(now, asked, paints).catch(toError);
    this.progress.fetched = { key: now.key, asked, reply };
    return reply;
  }

  private request(
    { scene, info, layer, settings }: Snapshot,
    asked: Errand[],
    paints: boolean,
  ): Promise<UpdateReply> {
    const { painter, state } = this.parts;
    return this.engine.update({
      schema: info.schema,
      tiles: scene.tiles,
      ground: scene.isDrawn ? this.watcher.camera.ground : null,
      questions: asked.map((errand) => errand.question!),
      style: state.style,
      stateKey: painter.stateKey,
      painted: painter.revision,
      layer,
      settings,
      paints,
    });
  }

  /** False if things changed while the worker was at it; another step then follows. */
  private isWorthShowing({
    scene,
    info,
    key,
    stateRevision,
  }: Snapshot): boolean {
    const latest = this.isStopped
      ? undefined
      : takeSnapshot(this.watcher, this.parts);
    const isCurrent =
      latest?.info === info &&
      (scene.isFinal
        ? latest.key === key && latest.scene.isFinal
        : latest.stateRevision === stateRevision);
    if (!isCurrent) {
      this.schedule();
      const dropped = (this.dropped ??= { count: 0, since: performance.now() });
      const isStarved =
        ++dropped.count > MAX_DROPPED &&
        performance.now() - dropped.since > MAX_DROPPED_MS;
      if (
        latest?.info !== info ||
        !(isStarved || this.watcher.camera.isRestless)
      )
        return false;
    }
    this.dropped = undefined;
    return true;
  }

  /** Resolves to whether tiles now reload, which the next frame must wait for. */
  private async paint({ paint }: UpdateReply): Promise<boolean> {
    const reloads = await this.parts.painter.apply(paint!);
    if (reloads && !this.isStopped) this.watcher.awaitFrame();
    return reloads;
  }

  private report(
    { scene, info, key, contentKey, diagnostics }: Snapshot,
    report: Report,
  ): void {
    const isPartial =
      scene.isPartial ||
      report.diagnostics.some(({ code }) => code === 'tile-unreadable');
    const status = isPartial ? 'partial' : 'ready';
    this.progress = { info, painted: contentKey, reported: { key, status } };
    this.parts.onReport(
      { ...report, diagnostics: [...diagnostics, ...report.diagnostics] },
      status,
    );
  }
}
