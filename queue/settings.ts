import { checkNumbers } from '../addon/workers/check';
import { addressOf, type Address } from './address';
import type { QueueOptions } from './types';

/** What a queue and a server both need. */
export interface Settings {
  name: string;
  address: Address;
  redisTimeout: number;
  maxJobSize: number;
}

/** Checks the name and the options, and fills in the defaults. */
export function queueSettings(
  name: string,
  options: Partial<QueueOptions> = {},
): Settings {
  if (typeof name !== 'string' || !/^[^:]+$/.test(name))
    throw new TypeError(`Give the queue a name with no colon, not "${name}".`);
  checkNumbers(options, ['redisTimeout', 'maxJobSize'], 1);
  const { connection, redisTimeout = 10_000, maxJobSize = 2 ** 24 } = options;
  return { name, address: addressOf(connection), redisTimeout, maxJobSize };
}
