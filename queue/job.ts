import { randomUUID } from 'node:crypto';
import type { JobsOptions } from 'bullmq';
import { checkNumbers } from '../addon/workers/check';
import type { PoolCallOptions } from '../addon/workers/pool/types';
import { encodeValue } from './encoding';
import type { JobData } from './protocol';
import { serializerNames } from './relay';

export interface NewJob {
  name: string;
  data: JobData;
  opts: JobsOptions & { jobId: string };
}

const MAX_PRIORITY = 1_000_000;
const MAX_LISTED_WAITS = 1000;
/** JSON has no `Infinity`. As a time-out or a count of attempts, this means the same. */
const ENDLESS = 2 ** 31;
/** Ten years. BullMQ's schedule loses precision far beyond that. */
const LONGEST_WAIT = 10 * 365 * 86_400_000;

const finite = (value?: number): number | undefined =>
  value && Math.min(value, ENDLESS);

const wholeWait = (wait: number): number =>
  Math.ceil(Math.min(wait, LONGEST_WAIT));

/** A job carries no code, so a function is asked now for every wait. */
function storedBackoff({
  backoff,
  retries = 0,
}: PoolCallOptions): JobData['backoff'] {
  if (typeof backoff !== 'function') {
    checkNumbers({ backoff }, ['backoff']);
    return backoff && Math.min(backoff, LONGEST_WAIT);
  }
  if (retries > MAX_LISTED_WAITS)
    throw new RangeError(
      `With a "backoff" function, "retries" can be at most ${MAX_LISTED_WAITS}, not ${retries}. Give "backoff" as a number.`,
    );
  return Array.from({ length: retries }, (_, i) =>
    wholeWait(Math.max(backoff(i + 1) || 0, 0)),
  );
}

/** Milliseconds before a retry, whose number counts from 1. */
export function waitBefore(retry: number, { backoff }: JobData): number {
  if (Array.isArray(backoff)) return backoff[retry - 1] ?? 0;
  return backoff ? wholeWait(backoff * 2 ** (retry - 1)) : 0;
}

/** Checks a call, and puts it in BullMQ's terms. */
export function jobFor(
  name: string,
  args: unknown,
  options: PoolCallOptions,
  maxJobSize: number,
): NewJob {
  const { priority = 0, delay, retries = 0, transfer } = options;
  if (typeof name !== 'string')
    throw new TypeError('A job takes the name of an exposed function.');
  if (!Array.isArray(args))
    throw new TypeError('Give the arguments as an array, such as [1, 2].');
  checkNumbers(options, ['timeout', 'delay', 'killAfter']);
  checkNumbers(options, ['retries'], 0, true);
  if (!Number.isInteger(priority) || Math.abs(priority) > MAX_PRIORITY)
    throw new RangeError(
      `In a queue, "priority" must be a whole number from -${MAX_PRIORITY} to ${MAX_PRIORITY}, not ${priority}.`,
    );

  const backoff = storedBackoff(options);
  const opts: NewJob['opts'] = {
    // With an id of ours, a command that is sent again after a reconnection adds no second job.
    jobId: randomUUID(),
    // BullMQ starts lower numbers first, and jobs that have none before those.
    priority: MAX_PRIORITY + 1 - priority,
  };
  if (delay) opts.delay = wholeWait(delay);
  if (retries) opts.attempts = finite(retries + 1);
  if (backoff) opts.backoff = { type: 'custom' };
  const data = {
    args: encodeValue(args, 'args', maxJobSize, transfer),
    serializers: serializerNames(),
    timeout: finite(options.timeout),
    killAfter: finite(options.killAfter),
    backoff,
  };
  return { name, data, opts };
}
