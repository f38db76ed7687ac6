import { Connection } from '../connection';
import { WorkerLoadError, WorkerTerminatedError } from '../errors';
import type { Hooks } from '../hooks';
import { after, type Cancel } from '../timing';
import type { Launcher } from '../wire/endpoint';
import { keep, pack, type Parcel } from '../wire/parcel';
import type { Reporter } from './reporter';
import type { Settings } from './settings';
import { STRATEGIES, type Seat } from './strategies';

/** One worker of a pool. */
export interface Member {
  readonly id: number;
  readonly seat: Seat;
  readonly connection: Connection;
  /** Tasks on it, those that have yet to stop included. */
  running: number;
  /** Tasks that it must be rid of before it takes another. */
  blockers: number;
  hasWorked?: boolean;
  cancelIdleTimer?: Cancel;
}

const MAX_FAILED_STARTS = 3;

/** Keeps a pool's workers: starts, replaces and retires them, and picks one for a task. */
export class Crew {
  readonly members = new Set<Member>();
  /** Known once a worker has started. */
  exposedNames?: string[];
  /** Set when too many starts in a row have failed. */
  loadError?: Error;
  readonly #leaving = new Set<Member>();
  readonly #vacantSeats: Seat[] = [];
  readonly #launcher: Launcher;
  readonly #settings: Settings;
  readonly #hooks: Hooks;
  readonly #reporter: Reporter;
  readonly #onChange: () => void;
  readonly #data: Parcel;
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
    // Every worker gets a copy, so nothing can move.
    this.#data = { ...keep(pack(settings.data, 'data')), transfer: [] };
  }

  count(test: (member: Member) => unknown): number {
    let count = 0;
    for (const member of this.members) if (test(member)) count++;
    return count;
  }

  get starting(): number {
    return this.count((member) => !member.connection.isReady);
  }

  /** Slots that will exist once the pool has grown to `max`. */
  get comingSlots(): number {
    const { max, concurrency } = this.#settings;
    return (max - this.members.size + this.starting) * concurrency;
  }

  /** The strategy's choice among the workers that can take a task now. */
  pick(mustBeIdle?: boolean): Member | undefined {
    const { strategy, concurrency } = this.#settings;
    const slots = mustBeIdle ? 1 : concurrency;
    let best: Member | undefined;
    let lowest = Infinity;
    for (const member of this.members) {
      const { connection, seat, running, blockers } = member;
      if (!connection.isReady || blockers > 0 || running >= slots) continue;
      const mean = this.#reporter.runTime.avg;
      const score = STRATEGIES[strategy](seat, running, mean);
      if (score < lowest) [best, lowest] = [member, score];
    }
    return best;
  }

  occupy(member: Member): void {
    if (!member.hasWorked) this.#failedStarts = 0;
    member.hasWorked = true;
    member.running++;
    member.seat.used++;
    member.seat.turn = ++this.#turns;
    member.cancelIdleTimer?.();
    member.cancelIdleTimer = undefined;
  }

  /** Lets starts be tried again after the crew has given up. */
  tryAgain(): void {
    if (this.loadError) this.#failedStarts = 0;
    this.loadError = undefined;
  }

  /** Grows to `min`, and further for `wantedSlots`; lets idle workers go. */
  adjust(wantedSlots: number, hasTasks: boolean): void {
    const { min, max, concurrency, idleTimeout } = this.#settings;
    const { members } = this;
    while (
      !this.loadError &&
      members.size < max &&
      (members.size < min || this.starting * concurrency < wantedSlots)
    )
      this.#hire();

    for (const member of members) {
      member.connection.keepAlive(hasTasks);
      if (members.size <= min || member.running > 0) continue;
      if (!member.connection.isReady) continue;
      const retire = (): void => {
        member.cancelIdleTimer = undefined;
        if (members.size > min) this.#dismiss(member).catch(() => {});
        this.#onChange();
      };
      member.cancelIdleTimer ??= after(idleTimeout, retire, false);
    }
  }

  /** Resolves to the result of each started worker's `onClose`. */
  async close(): Promise<unknown[]> {
    const closings = [...this.members].flatMap((member) => {
      const closing = this.#dismiss(member);
      return member.connection.isReady ? [closing] : [];
    });
    await Promise.allSettled([
      ...closings,
      ...[...this.#leaving].map(
        ({ connection }) => new Promise((go) => connection.endWatchers.add(go)),
      ),
    ]);
    return Promise.all(closings);
  }

  terminate(reason: Error): void {
    for (const { connection } of [...this.members, ...this.#leaving])
      connection.end(reason);
  }

  #hire(): void {
    const { initTimeout, weights } = this.#settings;
    const id = ++this.#lastId;
    const weight = weights?.[this.members.size] ?? 1;
    const seat = this.#vacantSeats.pop() ?? {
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
    const member = { id, seat, connection, running: 0, blockers: 0 };
    this.members.add(member);
    connection.endWatchers.add((reason) => this.#onEnd(member, reason));
  }

  #dismiss(member: Member): Promise<unknown> {
    this.#unseat(member);
    this.#leaving.add(member);
    return new Promise((resolve, reject) =>
      member.connection.close((isOk, value) =>
        (isOk ? resolve : reject)(value),
      ),
    );
  }

  #unseat(member: Member): void {
    member.cancelIdleTimer?.();
    if (this.members.delete(member)) this.#vacantSeats.push(member.seat);
  }

  #onEnd(member: Member, reason: Error): void {
    const error = reason instanceof WorkerTerminatedError ? undefined : reason;
    this.#unseat(member);
    this.#leaving.delete(member);
    // Dying before the first task is a failed start too, or it could loop for ever.
    if (error && !member.hasWorked && ++this.#failedStarts >= MAX_FAILED_STARTS)
      this.loadError = new WorkerLoadError(error.message, { cause: error });
    this.#reporter.emit('worker-exited', { worker: member.id, error });
    this.#onChange();
  }
}
