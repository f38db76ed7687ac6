import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { warnOfUnknownKeys } from '../addon/workers/unknown-keys';

// No error quotes the connection, since it may hold a password.

export type Address = Omit<RedisOptions, 'replyMapping'>;

const PARAMETERS = { db: 1, family: 1, username: 1, password: 1 };

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new TypeError(
      'In the URL of the "connection", write a % in the user or password as %25.',
    );
  }
}

function parseUrl(text: string): Address {
  if (!/^rediss?:\/\//.test(text) || !URL.canParse(text)) return {};
  const url = new URL(text);
  const query = Object.fromEntries(url.searchParams);
  const isSecure = url.protocol === 'rediss:';
  if (!isSecure && /^(true|1|yes)$/i.test(query['tls'] ?? query['ssl'] ?? ''))
    throw new TypeError('For TLS, begin the "connection" with "rediss://".');
  warnOfUnknownKeys(query, PARAMETERS, 'the URL of the "connection"');

  function part(key: keyof typeof PARAMETERS, inPlace = ''): string {
    const values = new Set([inPlace, ...url.searchParams.getAll(key)]);
    values.delete('');
    if (values.size > 1)
      throw new TypeError(
        `The URL of the "connection" gives "${key}" twice. Leave one out.`,
      );
    return [...values][0] ?? '';
  }

  const family = Number(part('family'));
  if (![0, 4, 6].includes(family))
    throw new TypeError('The "family" of the "connection" must be 4, 6 or 0.');
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port),
    username: part('username', decoded(url.username)),
    password: part('password', decoded(url.password)),
    db: Number(part('db', url.pathname.slice(1))),
    family,
    tls: isSecure ? {} : undefined,
  };
}

/** Checks a `connection`, and puts it in the terms of ioredis. */
export function addressOf(connection?: string | Address): Address {
  const address =
    typeof connection === 'string' ? parseUrl(connection) : { ...connection };
  const { path, host, port, db, tls } = address;
  if (!path && !(host && port))
    throw new TypeError(
      'Give the "connection" to Redis with both its host and its port, as { host, port } or as "redis://HOST:PORT".',
    );
  if (!/^\d*$/.test(String(db ?? '')))
    throw new TypeError(
      'The database of the "connection" must be a whole number, as in "redis://HOST:PORT/2".',
    );
  // Node sends no server name by itself, and an endpoint that hosts share needs one.
  if (tls && typeof tls !== 'string' && host && !isIP(host))
    address.tls = { servername: host, ...tls };
  return address;
}
