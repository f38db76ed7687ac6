import type { Command, Redis as IORedis, RedisOptions } from 'ioredis';
import type { Address } from './address';
import { Redis } from './peers';
import { isFailedSelect, isNotPrimary } from './refusals';
import { AS_WRITE } from './scripts';

/** BullMQ's scripts that must work on a full Redis, or notice a replica. None adds a job. */
const UPKEEP =
  /^(moveToActive|extendLocks|moveStalledJobsToWait|cleanJobsInSet|removeJob|pause|getCounts|getMetrics):/;

/** What `reconnectOnError` returns to have the command sent again. */
const RESEND = 2;

/** An ioredis client that keeps to its database, and to the primary. BullMQ's copies of it do too. */
export class Connection extends Redis {
  #era = 0;

  constructor(options: Address) {
    super({
      ...options,
      reconnectOnError: (error) => {
        if (!isNotPrimary(error)) return false;
        this.emit('notPrimary', error);
        return RESEND;
      },
    });
    // ioredis would go on in database 0.
    this.on('error', (error) => isFailedSelect(error) && this.disconnect(true));
  }

  /** Keeps the commands given so far from being sent on a later socket. */
  dropUnanswered(): void {
    this.#era++;
  }

  override sendCommand(...args: Parameters<IORedis['sendCommand']>): unknown {
    const command: Command & { era?: number } = args[0];
    if ((command.era ??= this.#era) < this.#era) {
      command.reject(new Error('Its request has timed out.'));
      return command.promise;
    }
    // The commands of one tick go together. For a short job, a write of its own costs more than the rest.
    const { stream, status } = this;
    if (status === 'ready' && !stream.writableCorked) {
      stream.cork();
      process.nextTick(() => stream.uncork());
    }
    return super.sendCommand(...args);
  }

  override defineCommand(
    ...[name, script]: Parameters<IORedis['defineCommand']>
  ): void {
    const lua = UPKEEP.test(name) ? AS_WRITE + script.lua : script.lua;
    super.defineCommand(name, { ...script, lua });
  }

  override disconnect(reconnect = false): void {
    // Each command that a replica refuses asks for this, and would add a listener.
    if (!reconnect || !this.stream?.writableEnded) super.disconnect(reconnect);
  }

  override duplicate(override?: Partial<RedisOptions>): never {
    return new Connection({ ...this.options, ...override }) as never;
  }
}

export function connectIfIdle(redis: IORedis): void {
  if (redis.status === 'wait' || redis.status === 'end')
    redis.connect().catch(() => {});
}
