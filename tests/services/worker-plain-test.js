import { module, test } from 'qunit';
import { settled, waitUntil } from '@ember/test-helpers';
import {
  failureOf,
  fromText,
  nameOfFailure,
  setupWorkerService,
} from './worker-support';

const until = (condition) => waitUntil(condition, { timeout: 60_000 });
const ignore = () => {};

module('worker service | plain messages', function (hooks) {
  setupWorkerService(hooks);

  module('postMessage', function () {
    test('it resolves to the reply, ends its worker and starts no other', async function (assert) {
      const reply = this.worker.postMessage('echo', { a: [1] });
      assert.strictEqual(this.worker.activeCount, 1);
      assert.deepEqual(await reply, { a: [1] });
      assert.strictEqual(this.worker.activeCount, 0);
      assert.strictEqual(this.alive.size, 0);
      assert.deepEqual(this.started, ['/assets/web-workers/echo.js']);
    });

    test('false, null, 0 and undefined are data', async function (assert) {
      for (const value of [false, null, 0, undefined, ''])
        assert.strictEqual(await this.worker.postMessage('echo', value), value);
    });

    test('the ping is optional, is never the reply, and no port is sent', async function (assert) {
      assert.strictEqual(
        await this.worker.postMessage('plain/no-ping', 21),
        42,
      );
      const orders = { pingFirst: true, countPorts: true };
      assert.strictEqual(
        await this.worker.postMessage('plain/obey', orders),
        0,
      );
    });

    test('a bundled worker may import from npm', async function (assert) {
      assert.strictEqual(
        await this.worker.postMessage('plain-median', [9, 1, 4]),
        4,
      );
    });

    test('a typed worker is refused, by `on` and `open` too', async function (assert) {
      const { worker } = this;
      for (const begin of [
        () => worker.postMessage('service-math', [1, 2]),
        () => worker.on('service-math', ignore),
        () => worker.open('service-math'),
      ])
        await assert.rejects(begin(), /Use `spawn`/);
      assert.strictEqual(this.alive.size, 0);
    });

    test('buffers can be moved', async function (assert) {
      const bytes = Uint8Array.of(1, 2);
      const reply = this.worker.postMessage('echo', bytes, {
        transfer: [bytes.buffer],
      });
      assert.strictEqual(bytes.length, 0);
      assert.deepEqual([...(await reply)], [1, 2]);
    });

    test('a timeout and a signal each end the worker', async function (assert) {
      const late = this.worker.postMessage('plain/obey', {}, { timeout: 5 });
      assert.strictEqual(await nameOfFailure(late), 'WorkerTimeoutError');

      const controller = new AbortController();
      const { signal } = controller;
      const aborted = this.worker.postMessage('plain/obey', {}, { signal });
      controller.abort('enough');
      assert.strictEqual(await failureOf(aborted), 'enough');
      assert.strictEqual(
        await failureOf(this.worker.postMessage('echo', 1, { signal })),
        'enough',
      );
      assert.strictEqual(this.started.length, 2);
      assert.strictEqual(this.alive.size, 0);
    });

    test('bad arguments reject and leave no worker', async function (assert) {
      const { worker } = this;
      await assert.rejects(worker.postMessage(), /name of a worker/);
      await assert.rejects(
        worker.postMessage('echo', 1, { timeout: '5' }),
        /"timeout" must be a number/,
      );
      await assert.rejects(
        worker.postMessage('echo', { rows: [{ fn() {} }] }),
        /data\.rows\[0\]\.fn/,
      );
      await assert.rejects(worker.on('echo'), /needs a callback/);
      assert.throws(
        () => worker.register('echo', '/echo.js'),
        /needs a function/,
      );
      assert.strictEqual(this.alive.size, 0);
    });
  });

  module('on and off', function () {
    test('every message but the ping reaches the callback', async function (assert) {
      const heard = [];
      await this.worker.on('plain/feed', (data) => heard.push(data));
      await until(() => heard.includes('last'));
      assert.deepEqual(heard, [false, null, 0, undefined, 'last']);
      await settled();
      assert.strictEqual(
        this.worker.activeCount,
        1,
        'settled does not wait for it',
      );
    });

    test('off ends the oldest worker with that callback, or all of that name', async function (assert) {
      const { worker } = this;
      const oldest = worker.on('echo', ignore);
      const others = [
        worker.on('echo', ignore),
        worker.open('echo'),
        worker.open('plain/obey'),
      ];
      await worker.off('echo', ignore);
      assert.strictEqual(await nameOfFailure(oldest), 'WorkerTerminatedError');
      await Promise.all(others);
      assert.strictEqual(this.alive.size, 3);

      await assert.rejects(
        worker.off('echo', () => {}),
        /with that callback/,
      );
      await worker.off('echo');
      assert.strictEqual(this.alive.size, 1);
      await assert.rejects(worker.off('echo'), /No worker "echo"/);
    });

    test('a crash after the ping goes to onError and ends the worker', async function (assert) {
      const error = await new Promise((onError) =>
        this.worker.on('plain/crash-later', ignore, { onError }),
      );
      assert.strictEqual(error.name, 'WorkerCrashError');
      assert.strictEqual(this.alive.size, 0);
    });
  });

  module('open', function () {
    test('replies find their own messages in any order, true included', async function (assert) {
      const { postMessage, send, terminate } =
        await this.worker.open('plain/obey');
      const held = postMessage({ hold: 'first' });
      assert.true(await send({ reply: true }));
      assert.strictEqual(await send({ reply: 3, release: true }), 3);
      assert.strictEqual(await held, 'first');

      const unanswered = send({});
      await terminate();
      await terminate();
      assert.strictEqual(
        await nameOfFailure(unanswered),
        'WorkerTerminatedError',
      );
      assert.strictEqual(
        await nameOfFailure(send({})),
        'WorkerTerminatedError',
      );
    });

    test('a message that fails costs only itself', async function (assert) {
      const { send } = await this.worker.open('plain/obey');
      assert.strictEqual(await nameOfFailure(send(ignore)), 'DataCloneError');
      assert.strictEqual(
        await nameOfFailure(send({}, { timeout: 1 })),
        'WorkerTimeoutError',
      );
      assert.strictEqual(await send({ reply: 1 }), 1);
    });

    test('a crash rejects all that is pending, and what comes later', async function (assert) {
      const { send } = await this.worker.open('plain/obey');
      const names = await Promise.all(
        [send({}), send({ throw: 'foo' })].map(nameOfFailure),
      );
      assert.deepEqual(names, ['WorkerCrashError', 'WorkerCrashError']);
      assert.strictEqual(await nameOfFailure(send({})), 'WorkerCrashError');
      assert.strictEqual(this.alive.size, 0);
    });
  });

  module('terminate', function () {
    test('it ends the worker behind one promise, resolved or not', async function (assert) {
      const { worker } = this;
      const pending = worker.postMessage('plain/obey', {});
      const opened = worker.open('plain/obey');
      const subscribed = worker.on('echo', ignore);
      const unanswered = (await opened).send({});
      await subscribed;

      for (const [index, promise] of [pending, opened, subscribed].entries()) {
        worker.terminate(promise);
        worker.terminate(promise);
        assert.strictEqual(this.alive.size, 2 - index);
      }
      assert.strictEqual(await nameOfFailure(pending), 'WorkerTerminatedError');
      assert.strictEqual(
        await nameOfFailure(unanswered),
        'WorkerTerminatedError',
      );
    });

    test('a deliberate stop is never an unhandled rejection', async function (assert) {
      // QUnit fails a test in which one occurs.
      const { worker } = this;
      (await worker.open('plain/obey')).send({});
      worker.postMessage('plain/obey', {});
      worker.on('echo', ignore);
      worker.spawn('service-math');
      worker.run(() => 1);
      worker.terminate();
      assert.strictEqual(await worker.postMessage('echo', 1), 1);
      assert.strictEqual(this.alive.size, 0);
    });
  });

  module('a worker that fails', function () {
    test("a throw reads as the browser's own text", async function (assert) {
      const error = await failureOf(
        this.worker.postMessage('plain/obey', { throw: 'foo' }),
      );
      assert.true(error instanceof Error);
      assert.strictEqual(error.name, 'WorkerCrashError');
      assert.true(
        /^(Uncaught )?Error: foo$/.test(String(error)),
        String(error),
      );
      assert.true(error.message.includes('plain/obey.js'));
    });

    test.each(
      'a script that cannot run is named, with its URL',
      ['missing', 'plain/bad-import'],
      async function (assert, name) {
        const { worker } = this;
        const calls = [
          worker.postMessage(name),
          worker.on(name, ignore),
          worker.open(name),
          worker.spawn(name),
        ];
        for (const error of await Promise.all(calls.map(failureOf))) {
          assert.true(/^Worker(Load|Crash)Error$/.test(error.name), error.name);
          assert.true(
            error.message.includes(
              `"${name}" (/assets/web-workers/${name}.js)`,
            ),
            error.message,
          );
        }
        assert.strictEqual(this.alive.size, 0);
      },
    );

    test('HTML or a syntax error rejects, and a later call tries again', async function (assert) {
      const { worker } = this;
      worker.register('flaky', fromText('<!doctype html>'));
      assert.strictEqual(
        await nameOfFailure(worker.postMessage('flaky')),
        'WorkerLoadError',
      );
      worker.register('flaky', fromText('let let'));
      // Chromium reports a crash with its text, and Firefox a failed load with none.
      await assert.rejects(
        worker.postMessage('flaky'),
        /^(WorkerLoadError.*syntax error|.*SyntaxError)/,
      );
      worker.register('flaky', fromText('postMessage("mended")'));
      assert.strictEqual(await worker.postMessage('flaky'), 'mended');
    });

    test('a bundled worker that closes itself rejects what it did not answer', async function (assert) {
      const error = await failureOf(this.worker.postMessage('plain-close'));
      assert.strictEqual(error.name, 'WorkerCrashError');
      assert.true(error.message.includes('closed itself'));
    });
  });

  module('what a name stands for', function (hooks) {
    hooks.beforeEach(function () {
      this.config = this.owner.resolveRegistration('config:environment');
    });
    hooks.afterEach(function () {
      this.config.rootURL = '/';
      delete this.config['ember-vector-data-view'];
    });

    test('a factory comes first, then the path, the recorded URL and rootURL', function (assert) {
      const { worker, config } = this;
      config.rootURL = '/app/';
      assert.strictEqual(
        worker.sourceFor('other'),
        '/app/assets/web-workers/other.js',
      );
      assert.strictEqual(
        worker.sourceFor('echo'),
        '/assets/web-workers/echo.js',
      );

      config['ember-vector-data-view'] = { webWorkersPath: 'from-config/' };
      assert.strictEqual(worker.sourceFor('echo'), '/app/from-config/echo.js');
      for (const path of [
        '/at-root/',
        'https://cdn.example/',
        '//cdn.example/',
      ]) {
        worker.set('webWorkersPath', path);
        assert.strictEqual(worker.sourceFor('echo'), `${path}echo.js`);
      }

      worker.register('echo', ignore);
      assert.strictEqual(worker.sourceFor('echo'), ignore);
    });
  });

  module('what a browser does not report', function () {
    test('a message waits for a bundled worker to listen', async function (assert) {
      assert.strictEqual(await this.worker.postMessage('plain-late', 1), 1);
      assert.strictEqual(await this.worker.postMessage('plain-set-up', 2), 2);
    });

    test('a throw in an async handler rejects', async function (assert) {
      const error = await failureOf(
        this.worker.postMessage('plain-late', 'throw'),
      );
      assert.strictEqual(error.name, 'WorkerCrashError');
      assert.strictEqual(String(error), 'Uncaught (in promise) Error: foo');
    });

    test('a factory must make a dedicated worker', async function (assert) {
      this.worker.register(
        'shared',
        () => new SharedWorker('/assets/web-workers/echo.js'),
      );
      for (const method of ['postMessage', 'open', 'spawn'])
        await assert.rejects(
          this.worker[method]('shared'),
          /must return a Worker, not SharedWorker/,
        );
    });

    test('a process is refused, since a browser has none', async function (assert) {
      await assert.rejects(
        this.worker.spawn('service-math', { isolation: 'process' }),
        /Only Node has processes/,
      );
    });
  });
});
