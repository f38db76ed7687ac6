import type { Cancellable } from '../cancellable';
import { checkNumbers } from '../check';
import { QueueFullError, WorkerTerminatedError } from '../errors';
import type { Hooks } from '../hooks';
import { after, type Cancel } from '../timing';
import type { Launcher } from '../wire/endpoint';
import type { Work } from '../work';
import { attempt } from './attempt';
import { RateLimit } from './rate-limit';
import { Reporter } from './reporter';
import type { Settings } from './settings';
import { TaskQueue, type Queued } from './task-queue';
import type { PoolCallOptions, PoolStats } from './types';
import { WorkerSet, type PoolWorker } from './worker-set';

interface Task extends Queued {
  work: Work;
  outcome: Cancellable;
  options: PoolCallOptions;
  attempts: number;
  /** When it joined the queue. */
  since: number;
  /** Cancels its delay timer, or abandons its running attempt. */
  cancel?: Cancel;
}

/** Decides which task runs when. Every change ends in one pass of `update`. */
export class Scheduler {
  readonly reporter = new Reporter();
  readonly workerSet: WorkerSet;
  /** Every task that has not settled: delayed, queued or running. */
  readonly tasks = new Set<Task>();
  /** Called as each task settles, with its result or error. */
  readonly watchers = new Set<(outcome: Cancellable, value: unknown) => void>();
  isPaused = false;
  /** Once set, no more tasks or workers start. */
  isStopped = false;
  readonly #running = new Set<Task>();
  readonly #queue = new TaskQueue<Task>();
  readonly #settings: Settings;
  readonly #hooks: Hooks;
  readonly #rateLimit?: RateLimit;
  #cancelRateTimer?: Cancel;
  #isUpdating = false;
  #lastId = 0;

  constructor(launcher: Launcher, settings: Settings, hooks: Hooks) {
    this.#settings = settings;
    this.#hooks = hooks;
    this.#rateLimit = settings.rateLimit && new RateLimit(settings.rateLimit);
    this.workerSet = new WorkerSet(
      launcher,
      settings,
      hooks,
      this.reporter,
      this.update,
    );
  }

  get stats(): PoolStats {
    const { counts, waitTime, runTime } = this.reporter;
    return {
      workers: this.workerSet.workers.size,
      busy: this.workerSet.count((worker) => worker.running),
      queued: this.tasks.size - this.#running.size,
      running: this.#running.size,
      ...counts,
      waitTime: waitTime.read(),
      runTime: runTime.read(),
    };
  }

  /** Whether the waiting tasks, less those that new workers will take, fill the queue. */
  get #isFull(): boolean {
    const { maxQueued } = this.#settings;
    const waiting = this.tasks.size - this.#running.size;
    if (waiting < maxQueued) return false;
    if (this.isPaused || this.#cancelRateTimer) return true;
    const room = this.workerSet.comingSlots + (this.workerSet.pick() ? 1 : 0);
    return waiting - Math.min(room, this.#queue.size + 1) >= maxQueued;
  }

  submit(work: Work, outcome: Cancellable, options: PoolCallOptions): void {
    const { priority = 0, delay, retries, backoff } = options;
    checkNumbers(options, ['priority'], -Infinity);
    checkNumbers(options, ['delay', 'killAfter']);
    checkNumbers(options, ['retries'], 0, true);
    if (typeof backoff !== 'function') checkNumbers(options, ['backoff']);
    if (this.#isFull) {
      throw new QueueFullError(
        `The queue is at its maxQueued of ${this.#settings.maxQueued}.`,
      );
    }
    const mayWait =
      this.isPaused ||
      this.#rateLimit ||
      this.#queue.size ||
      !this.workerSet.pick();
    if (mayWait || delay || retries) work.snapshotArguments?.();

    const id = ++this.#lastId;
    const task = {
      id,
      priority,
      work,
      outcome,
      options,
      attempts: 0,
      since: 0,
    };
    this.tasks.add(task);
    this.reporter.emit('queued', { id, name: work.name });
    outcome.finally((value) => this.#onSettled(task, value));
    this.workerSet.tryAgain();
    this.#enqueue(task, delay);
  }

  readonly update = (): void => {
    if (this.#isUpdating) return;
    this.#isUpdating = true;
    const { workerSet, reporter, tasks } = this;
    const queue = this.#queue;
    if (!this.isStopped) {
      this.#dispatch();
      const isHeld = this.isPaused || this.#cancelRateTimer;
      workerSet.adjust(isHeld ? 0 : queue.size, tasks.size > 0);
      while (
        workerSet.loadError &&
        workerSet.workers.size === 0 &&
        queue.size > 0
      )
        queue.take().outcome.reject(workerSet.loadError);

      const started = workerSet.workers.size - workerSet.starting;
      if (started > 0 && started >= this.#settings.min)
        reporter.note('ready', true);
      const hasSlot = workerSet.comingSlots > queue.size || workerSet.pick();
      reporter.note('busy', tasks.size > 0 && !hasSlot);
      reporter.note('full', tasks.size > 0 && this.#isFull);
    }
    reporter.note('idle', tasks.size === 0);
    this.#isUpdating = false;
    this.#hooks.onStats?.();
  };

  /** Starts nothing more. With a reason, rejects every task and ends every worker. */
  stop(reason?: Error): void {
    this.isStopped = true;
    this.#cancelRateTimer?.();
    if (!reason) return;
    for (const task of this.tasks) task.outcome.stop(reason);
    this.workerSet.terminate(reason);
  }

  #enqueue(task: Task, delay?: number): void {
    if (delay) {
      task.cancel = after(delay, () => this.#enqueue(task));
    } else {
      task.since = performance.now();
      this.#queue.add(task);
    }
    this.update();
  }

  #dispatch(): void {
    const queue = this.#queue;
    while (queue.size > 0 && !this.isPaused && !this.#cancelRateTimer) {
      const worker = this.workerSet.pick(queue.peek().work.isExclusive);
      if (!worker) return;
      const wait = this.#rateLimit?.take();
      if (wait) {
        this.#cancelRateTimer =
          after(wait, () => {
            this.#cancelRateTimer = undefined;
            this.update();
          }) ?? (() => {});
      } else this.#start(queue.take(), worker);
    }
    if (queue.size > 0) return;
    this.#cancelRateTimer?.();
    this.#cancelRateTimer = undefined;
  }

  #start(task: Task, worker: PoolWorker): void {
    const { id, work, outcome, options } = task;
    const { retries = 0, killAfter = this.#settings.killAfter } = options;
    const { reporter } = this;
    const start = performance.now();
    const mayRetry = task.attempts++ < retries;
    this.#running.add(task);
    this.workerSet.occupy(worker);
    reporter.waitTime.add(start - task.since);
    reporter.emit('started', {
      id,
      name: work.name,
      worker: worker.id,
      attempt: task.attempts,
    });

    const abandon = attempt(work, worker, {
      timeout: options.timeout,
      killAfter,
      mayRetry,
      onOutcome: (isOk, value) => {
        const runTime = performance.now() - start;
        worker.usage.runTime += runTime;
        reporter.runTime.add(runTime);
        this.#running.delete(task);
        if (isOk) outcome.resolve(value);
        else if (mayRetry && !work.isSpent) this.#retry(task, value);
        else outcome.reject(value);
      },
      onRelease: this.update,
    });
    if (this.#running.has(task)) task.cancel = abandon;
  }

  #retry(task: Task, error: unknown): void {
    const { attempts, outcome } = task;
    const { backoff = 0 } = task.options;
    if (error instanceof WorkerTerminatedError) return outcome.reject(error);
    try {
      this.#enqueue(
        task,
        typeof backoff === 'function'
          ? backoff(attempts)
          : backoff * 2 ** (attempts - 1),
      );
    } catch (backoffError) {
      outcome.reject(backoffError);
    }
  }

  #onSettled(task: Task, value: unknown): void {
    const { id, work, outcome } = task;
    const { reporter } = this;
    this.tasks.delete(task);
    this.#running.delete(task);
    this.#queue.delete(task);
    task.cancel?.();

    if (outcome.isRejected) {
      const kind = outcome.isStopped ? 'cancelled' : 'failed';
      reporter.counts[kind]++;
      reporter.emit(kind, { id, name: work.name, error: value });
    } else {
      reporter.counts.done++;
      reporter.emit('completed', { id, name: work.name, result: value });
    }
    this.update();
    for (const watcher of this.watchers) watcher(outcome, value);
  }
}
