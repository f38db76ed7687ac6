import { Connection } from '../connection';
import { WorkerLoadError, WorkerTerminatedError } from '../errors';
import type { Hooks } from '../hooks';
import { after, type Cancel } from '../timing';
import type { Launcher } from '../wire/endpoint';
import { pack, snapshot, type Payload } from '../wire/payload';
import type { Reporter } from './reporter';
import type { Settings } from './settings';
import { STRATEGIES, type Usage } from './strategies';

/** One worker of a pool. */
export interface PoolWorker {
  readonly id: number;
  readonly usage: Usage;
  readonly connection: Connection;
  /** How many tasks it is running, including aborted ones that have not stopped yet. */
  running: number;
  /** While above 0 it takes no new task. Exclusive and abandoned tasks raise it. */
  blockers: number;
  hasWorked?: boolean;
  cancelIdleTimer?: Cancel;
}

const MAX_FAILED_STARTS = 3;

/** A pool's workers. It starts, replaces and closes them, and picks one for each task. */
export class WorkerSet {
  readonly workers = new Set<PoolWorker>();
  /** Known once a worker has started. */
  exposedNames?: string[];
  /** Set when too many starts in a row have failed. */
  loadError?: Error;
  readonly #closing = new Set<PoolWorker>();
  readonly #usageToInherit: Usage[] = [];
  readonly #launcher: Launcher;
  readonly #settings: Settings;
  readonly #hooks: Hooks;
  readonly #reporter: Reporter;
  readonly #onChange: () => void;
  readonly #data: Payload;
  #failedStarts = 0;
  #lastId = 0;
  #turns = 0;

  constructor(
    launcher: Launcher,
    settings: Settings,
    hooks: Hooks,
    reporter: Reporter,
    onChange: () => void,
  ) {
    this.#launcher = launcher;
    this.#settings = settings;
    this.#hooks = hooks;
    this.#reporter = reporter;
    this.#onChange = onChange;
    // Every worker needs its own copy, so no buffer can be transferred.
    this.#data = { ...snapshot(pack(settings.data, 'data')), transfer: [] };
  }

  count(test: (worker: PoolWorker) => unknown): number {
    let count = 0;
    for (const worker of this.workers) if (test(worker)) count++;
    return count;
  }

  get starting(): number {
    return this.count((worker) => !worker.connection.isReady);
  }

  /** The task slots of the workers that are starting, or may still be started. */
  get comingSlots(): number {
    const { max, concurrency } = this.#settings;
    return (max - this.workers.size + this.starting) * concurrency;
  }

  /** The strategy's choice among the workers that can take a task now. */
  pick(mustBeIdle?: boolean): PoolWorker | undefined {
    const { strategy, concurrency } = this.#settings;
    const slots = mustBeIdle ? 1 : concurrency;
    let best: PoolWorker | undefined;
    let lowest = Infinity;
    for (const worker of this.workers) {
      const { connection, usage, running, blockers } = worker;
      if (!connection.isReady || blockers > 0 || running >= slots) continue;
      const mean = this.#reporter.runTime.avg;
      const score = STRATEGIES[strategy](usage, running, mean);
      if (score < lowest) [best, lowest] = [worker, score];
    }
    return best;
  }

  occupy(worker: PoolWorker): void {
    if (!worker.hasWorked) this.#failedStarts = 0;
    worker.hasWorked = true;
    worker.running++;
    worker.usage.used++;
    worker.usage.turn = ++this.#turns;
    worker.cancelIdleTimer?.();
    worker.cancelIdleTimer = undefined;
  }

  /** Allows new workers to start after too many failed starts. */
  tryAgain(): void {
    if (this.loadError) this.#failedStarts = 0;
    this.loadError = undefined;
  }

  /**
   * Starts workers up to `min`, and more for `wantedSlots`. Sets a timer to
   * close each idle one.
   */
  adjust(wantedSlots: number, hasTasks: boolean): void {
    const { min, max, concurrency, idleTimeout } = this.#settings;
    const { workers } = this;
    while (
      !this.loadError &&
      workers.size < max &&
      (workers.size < min || this.starting * concurrency < wantedSlots)
    )
      this.#startWorker();

    for (const worker of workers) {
      worker.connection.keepAlive(hasTasks);
      if (workers.size <= min || worker.running > 0) continue;
      if (!worker.connection.isReady) continue;
      const retire = (): void => {
        worker.cancelIdleTimer = undefined;
        if (workers.size > min) this.#closeWorker(worker).catch(() => {});
        this.#onChange();
      };
      worker.cancelIdleTimer ??= after(idleTimeout, retire, false);
    }
  }

  /** Resolves to the result of each started worker's `onClose`. */
  async close(): Promise<unknown[]> {
    const closings = [...this.workers].flatMap((worker) => {
      const closing = this.#closeWorker(worker);
      return worker.connection.isReady ? [closing] : [];
    });
    await Promise.allSettled([
      ...closings,
      ...[...this.#closing].map(
        ({ connection }) => new Promise((go) => connection.endWatchers.add(go)),
      ),
    ]);
    return Promise.all(closings);
  }

  terminate(reason: Error): void {
    for (const { connection } of [...this.workers, ...this.#closing])
      connection.end(reason);
  }

  #startWorker(): void {
    const { initTimeout, weights } = this.#settings;
    const id = ++this.#lastId;
    const weight = weights?.[this.workers.size] ?? 1;
    const usage = this.#usageToInherit.pop() ?? {
      weight,
      used: 0,
      runTime: 0,
      turn: 0,
    };
    const connection = new Connection(this.#launcher, {
      data: this.#data,
      initTimeout,
      hooks: this.#hooks,
      onReady: (names) => {
        this.exposedNames = names;
        this.#reporter.emit('worker-started', { worker: id });
        this.#onChange();
      },
    });
    const worker = { id, usage, connection, running: 0, blockers: 0 };
    this.workers.add(worker);
    connection.endWatchers.add((reason) => this.#onEnd(worker, reason));
  }

  #closeWorker(worker: PoolWorker): Promise<unknown> {
    this.#remove(worker);
    this.#closing.add(worker);
    return new Promise((resolve, reject) =>
      worker.connection.close((isOk, value) =>
        (isOk ? resolve : reject)(value),
      ),
    );
  }

  #remove(worker: PoolWorker): void {
    worker.cancelIdleTimer?.();
    if (this.workers.delete(worker)) this.#usageToInherit.push(worker.usage);
  }

  #onEnd(worker: PoolWorker, reason: Error): void {
    const error = reason instanceof WorkerTerminatedError ? undefined : reason;
    this.#remove(worker);
    this.#closing.delete(worker);
    // A crash before the first task counts as a failed start. Otherwise the
    // pool could restart the worker for ever.
    if (error && !worker.hasWorked && ++this.#failedStarts >= MAX_FAILED_STARTS)
      this.loadError = new WorkerLoadError(error.message, { cause: error });
    this.#reporter.emit('worker-exited', { worker: worker.id, error });
    this.#onChange();
  }
}
