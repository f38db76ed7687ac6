import type { RedisOptions } from 'ioredis';
import { checkNumbers } from '../addon/workers/check';
import type { QueueOptions } from './types';

type Address = Omit<RedisOptions, 'replyMapping'>;

/** What a queue and a server both need. */
export interface Settings {
  name: string;
  address: Address;
  redisTimeout: number;
  maxJobSize: number;
}

function parseUrl(text: string): Address {
  if (!/^rediss?:\/\//.test(text) || !URL.canParse(text)) return {};
  const { protocol, hostname, port, username, password, pathname } = new URL(
    text,
  );
  if (!/^\/?\d*$/.test(pathname)) return {};
  return {
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port),
    username: decodeURIComponent(username),
    password: decodeURIComponent(password),
    db: Number(pathname.slice(1)),
    tls: protocol === 'rediss:' ? {} : undefined,
  };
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
  const address: Address =
    typeof connection === 'string' ? parseUrl(connection) : { ...connection };
  // The value is not quoted, since it may hold a password.
  if (!address.path && !(address.host && address.port))
    throw new TypeError(
      'Give the "connection" to Redis with both its host and its port, as { host, port } or as "redis://HOST:PORT".',
    );
  return { name, address, redisTimeout, maxJobSize };
}
