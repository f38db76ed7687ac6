import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it, test } from 'node:test';
import { createServer } from 'node:tls';
import { createQueue } from '../../bundles/queue.mjs';
import { freePort } from '../helpers/servers.mjs';
import { newFolder, setUp, until, withRedis } from './helpers.mjs';
import { adminOf, redisFor, startRedis } from './redis.mjs';

test('a connection that cannot be honoured is refused, and never quoted', () => {
  // A queue connects on first use, so none of these reaches a socket.
  const url = 'redis://:hunter2@a.invalid:1';
  for (const [connection, reason] of [
    [`${url}/jobs`, /database.*whole number/],
    [`${url}?db=-1`, /database.*whole number/],
    [{ host: 'a.invalid', port: 1, db: NaN }, /database.*whole number/],
    [`${url}/2?db=3`, /"db" twice/],
    [`${url}?tls=true`, /rediss:/],
    ['redis://:hunter2%@a.invalid:1', /%25/],
  ])
    assert.throws(
      () => createQueue('math', { connection }),
      ({ message }) => reason.test(message) && !message.includes('hunter2'),
    );
});

describe("a queue's connection", withRedis, () => {
  let redis;
  before(async () => (redis = await startRedis()));
  after(() => redis.stop());

  /** Makes a user with the rights that the manual lists, as changed by `rules`. */
  async function asUser(t, ...rules) {
    const { name, open, serve } = setUp(t, redis);
    await adminOf(t, redis).acl(
      'SETUSER',
      ...[name, 'on', '>secret', `~bull:${name}:*`, `&bull:${name}:notices`],
      ...['+@all', '-@dangerous', '+info', ...rules],
    );
    const connection = redis.url.replace('//', `//${name}:secret@`);
    const warn = t.mock.method(console, 'warn', () => {});
    const errors = [];
    const onError = (error) => errors.push(error.message);
    return {
      queue: open({ connection }),
      serve: () => serve({ connection, onError }),
      errors,
      warnings: () => warn.mock.calls.map((call) => call.arguments[0]),
    };
  }

  it('uses the database of its URL, in the path or the query', async (t) => {
    const { name, open } = setUp(t, redis);
    const admin = adminOf(t, redis, { db: 3 });
    for (const end of ['/3', '?db=3', '/3?db=3&family=4']) {
      const id = await open({ connection: redis.url + end }).submit('add');
      assert.equal(await admin.exists(`bull:${name}:${id}`), 1, end);
    }
  });

  it('warns of a parameter that it does not know', async (t) => {
    const warn = t.mock.method(console, 'warn', () => {});
    setUp(t, redis).open({ connection: `${redis.url}?pool=5` });
    assert.match(warn.mock.calls[0].arguments[0], /pool/);
  });

  it('refuses a database that Redis lacks, and writes to no other', async (t) => {
    const { name, open, serve } = setUp(t, redis);
    const connection = `${redis.url}/99`;
    const queue = open({ connection });
    const lacking = /out of range.*database/;
    await assert.rejects(queue.submit('add', [1, 2]), lacking);
    await assert.rejects(queue.api.add(1, 2), lacking);
    await assert.rejects(serve({ connection }), lacking);
    assert.deepEqual(await adminOf(t, redis).keys(`bull:${name}:*`), []);
  });

  it('needs no more rights than the manual lists', async (t) => {
    const { queue, serve, errors, warnings } = await asUser(t);
    await serve();
    assert.equal(await queue.api.add(1, 2), 3);
    await queue.pause();
    assert.equal(await queue.cancel(await queue.submit('add')), true);
    await queue.resume();
    assert.equal((await queue.counts()).done, 1);
    assert.deepEqual([errors, warnings()], [[], []]);
  });

  it('works for a user with no channels, and says once what to grant', async (t) => {
    const { queue, serve, errors, warnings } = await asUser(t, 'resetchannels');
    await serve();
    assert.equal(await queue.api.add(1, 2), 3);
    assert.equal(await queue.api.add(3, 4), 7);
    const id = await queue.submit('add', [], { delay: 1e6 });
    assert.equal(await queue.cancel(id), true);
    await assert.rejects(queue.result(id), /was cancelled/);
    for (const said of [errors, warnings()]) {
      assert.equal(said.length, 1);
      assert.match(said[0], /slow.*&bull:[\w-]+:notices/);
    }
  });

  it('names the rights that its user lacks', async (t) => {
    for (const rule of ['resetkeys', '-@scripting', '-@write']) {
      const { queue, serve } = await asUser(t, rule);
      await assert.rejects(queue.submit('add'), /Grant.*~bull:/);
      await assert.rejects(serve(), /Grant.*~bull:/);
    }
  });
});

const hasOpenssl = !spawnSync('openssl', ['version']).error;
const skip = withRedis.skip || (!hasOpenssl && 'openssl is not installed');

describe('a queue over TLS', { ...withRedis, skip }, () => {
  function certify(t) {
    const folder = newFolder(t);
    const [key, cert] = ['key', 'cert'].map((file) => join(folder, file));
    const words = `req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=localhost`;
    spawnSync('openssl', [...words.split(' '), '-keyout', key, '-out', cert]);
    return { key, cert };
  }

  it('runs calls, and trusts only what it is told to', async (t) => {
    const { key, cert } = certify(t);
    const port = await freePort();
    await redisFor(
      t,
      ...['--tls-port', String(port), '--tls-auth-clients', 'no'],
      ...['--tls-key-file', key, '--tls-cert-file', cert],
    );
    const tls = { ca: readFileSync(cert) };
    const connection = { host: 'localhost', family: 4, port, tls };
    const { queue, open, serve } = setUp(t, { connection });
    await serve();
    assert.equal(await queue.api.add(1, 2), 3);

    const wary = open({
      connection: `rediss://localhost:${port}?family=4`,
      redisTimeout: 200,
    });
    await until(() =>
      wary
        .counts()
        .then(assert.fail, ({ message }) => /self.signed/.test(message)),
    );
  });

  it('names the host that it wants, which a shared endpoint needs', async (t) => {
    const { key, cert } = certify(t);
    const asked = [];
    const server = createServer({
      key: readFileSync(key),
      cert: readFileSync(cert),
      SNICallback: (name, done) => (asked.push(name), done()),
    }).listen(0, '127.0.0.1');
    t.after(() => server.close());
    await once(server, 'listening');
    const { port } = server.address();
    const place = { host: 'localhost', family: 4, port };
    for (const [connection, expected] of [
      [`rediss://localhost:${port}?family=4`, ['localhost']],
      [{ ...place, tls: {} }, ['localhost']],
      [{ ...place, tls: { servername: 'a.invalid' } }, ['a.invalid']],
      [`rediss://127.0.0.1:${port}`, []],
    ]) {
      const { queue } = setUp(t, { connection });
      void queue.counts();
      await once(server, 'tlsClientError');
      await queue.terminate();
      assert.deepEqual(asked.splice(0), expected);
    }
  });
});
