/*
 * BullMQ holds each job and its outcome. Servers also publish notices, so that
 * a caller hears at once; one that misses a notice finds the outcome by asking.
 */

/** A job's data. Its name is that of an exposed function. */
export interface JobData {
  /** Encoded. */
  args: string;
  /** The names of the caller's serializers. */
  serializers?: string[];
  timeout?: number;
  killAfter?: number;
  /** The first wait before a retry, or every wait. */
  backoff?: number | number[];
}

/** What replaces the data of a cancelled job, so that no later attempt runs it. */
export const CANCELLED_DATA = { isCancelled: true };

/** Where a job stands. `text` is an encoded value or error; a notice leaves out a long one. */
export type Report = [
  id: string,
  state: 'pending' | 'progress' | 'done' | 'failed' | 'cancelled' | 'unknown',
  text?: string,
];

/** Redis keys: BullMQ's own, and ours beside them. */
export function keysOf(name: string) {
  const prefix = `bull:${name}:`;
  return {
    /** Followed by an id, a job. */
    prefix,
    /** Followed by an id, the mark of a cancelled job. */
    cancelled: `${prefix}cancelled:`,
    /** Exists while any server is alive. */
    served: `${prefix}served`,
    /** A channel, whose messages are lists of reports. */
    notices: `${prefix}notices`,
  };
}

export type Keys = ReturnType<typeof keysOf>;
