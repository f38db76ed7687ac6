import { module, test } from 'qunit';
import { destroy } from '@ember/destroyable';
import {
  trackedArray,
  trackedMap,
  trackedObject,
} from '@ember/reactive/collections';
import { service } from '@ember/service';
import { clearRender, render, settled } from '@ember/test-helpers';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { task } from 'ember-concurrency';
import {
  assertNoWorkers,
  stubPlainWorker,
  stubWorker,
} from 'ember-vector-data-view/test-support';
import { failureOf, nameOfFailure, setupWorkerService } from './worker-support';

/** Starts one of everything, and returns what is left pending. */
async function startEverything(worker, options) {
  const channel = await worker.open('plain/obey', options);
  const math = await worker.spawn('service-math', options);
  await worker.on('echo', () => {}, options);
  const pool = worker.pool('service-math', { max: 1, ...options });
  const stream = math.stream('idle')[Symbol.asyncIterator]();
  await stream.next();
  return [
    channel.send({}),
    math.api.untilAborted(),
    stream.next(),
    pool.api.untilAborted(),
    pool.api.add(1, 2),
    worker.postMessage('plain/obey', {}, options),
    worker.spawn('plain/no-ping', options),
    worker.run(() => new Promise(() => {}), [], options),
  ].map(nameOfFailure);
}

const ALL_STOPPED = Array(8).fill('WorkerTerminatedError');

class Job {
  task = task(async (start) => await start());
}

module('worker service | in Ember', function (hooks) {
  setupWorkerService(hooks);

  module('typed workers', function () {
    test('spawn takes a name, a registered name or source text', async function (assert) {
      const { worker } = this;
      worker.register(
        'mine',
        () => new Worker('/assets/web-workers/service-math.js'),
      );
      const source = 'WorkerRuntime.expose({ add: (a, b) => a + b })';
      for (const given of ['service-math', 'mine', { source }])
        assert.strictEqual(await (await worker.spawn(given)).api.add(1, 2), 3);
      assert.strictEqual(worker.activeCount, 3);
    });

    test('run ends its worker, however the call ends', async function (assert) {
      const { worker } = this;
      assert.strictEqual(await worker.run((a, b) => a * b, [6, 7]), 42);
      assert.strictEqual(worker.activeCount, 0);
      await assert.rejects(
        worker.run(() => JSON.parse('{')),
        SyntaxError,
      );
      await assert.rejects(worker.run(Math.max), /self-contained/);
      assert.strictEqual(this.alive.size, 0);
    });

    test('a pool with no name runs inline functions', async function (assert) {
      assert.strictEqual(
        await this.worker.pool({ max: 1 }).run((n) => n + 1, [1]),
        2,
      );
    });
  });

  module('lifetime', function () {
    test('terminate() ends everything', async function (assert) {
      const pending = await startEverything(this.worker);
      this.worker.terminate();
      assert.deepEqual(await Promise.all(pending), ALL_STOPPED);
      assert.strictEqual(this.alive.size, 0);
      assert.strictEqual(this.worker.activeCount, 0);
    });

    test("an owner's end stops its workers and no others", async function (assert) {
      const owner = {};
      const other = await this.worker.open('echo');
      const pending = await startEverything(this.worker, { owner });
      destroy(owner);
      assert.deepEqual(await Promise.all(pending), ALL_STOPPED);
      assert.strictEqual(this.alive.size, 1);
      assert.strictEqual(await other.send(1), 1);

      const { length } = this.started;
      const late = [
        this.worker.postMessage('echo', 1, { owner }),
        this.worker.spawn('service-math', { owner }),
        this.worker.pool('service-math', { owner, size: 1 }).api.add(1, 2),
      ];
      assert.deepEqual(
        await Promise.all(late.map(nameOfFailure)),
        ALL_STOPPED.slice(-3),
      );
      assert.strictEqual(
        this.started.length,
        length,
        'a dead owner starts none',
      );
    });

    test("the app's end stops everything, and refuses more", async function (assert) {
      const pending = await startEverything(this.worker);
      destroy(this.worker);
      assert.deepEqual(await Promise.all(pending), ALL_STOPPED);
      assert.strictEqual(this.alive.size, 0);
      assert.strictEqual(
        await nameOfFailure(this.worker.open('echo')),
        'WorkerTerminatedError',
      );
    });

    test('where there are no workers, each call rejects clearly', async function (assert) {
      const { worker } = this;
      worker.isEnabled = false;
      const calls = [
        worker.postMessage('echo'),
        worker.spawn('echo'),
        worker.run(() => 1),
        worker.pool('echo').api.add(),
      ];
      for (const error of await Promise.all(calls.map(failureOf)))
        assert.true(error.message.includes('no web workers here'));
      assert.deepEqual(this.started, []);
    });
  });

  module('ember-concurrency', function () {
    test.each(
      'cancelling a task ends the worker that it waits for',
      {
        postMessage: (worker) => worker.postMessage('plain/obey', {}),
        open: (worker) => worker.open('plain/no-ping'),
        spawn: (worker) => worker.spawn('plain/no-ping'),
        run: (worker) => worker.run(() => new Promise(() => {})),
      },
      async function (assert, start) {
        const instance = new Job().task.perform(() => start(this.worker));
        await Promise.resolve();
        assert.strictEqual(this.alive.size, 1);
        await instance.cancel();
        await settled();
        assert.strictEqual(this.alive.size, 0);
      },
    );

    test.each(
      "cancelling a task aborts a handle's or a pool's call",
      ['spawn', 'pool'],
      async function (assert, method) {
        const math = await this.worker[method]('service-math', { size: 1 });
        const { task } = new Job();
        await new Promise((onProgress) =>
          task.perform(() => math.call('untilAborted', [], { onProgress })),
        );
        await task.cancelAll();
        assert.strictEqual(await math.api.stops(), 1);
      },
    );

    test.each(
      'a start that has an owner outlives a task that awaits it',
      { spawn: 'service-math', open: 'echo' },
      async function (assert, name) {
        const owner = {};
        const method = name === 'echo' ? 'open' : 'spawn';
        const started = this.worker[method](name, { owner });
        const { task } = new Job();
        const first = task.perform(() => started);
        await Promise.resolve();
        await first.cancel();
        const { api, send } = await task.perform(() => started);
        assert.strictEqual(await (api?.add(1, 2) ?? send(3)), 3);
        destroy(owner);
        await settled();
        assert.strictEqual(this.alive.size, 0);
      },
    );

    test('the end of an owner rejects an async method, and only cancels its task', async function (assert) {
      const { worker } = this;
      class Report {
        pool = worker.pool('service-math', { owner: this });
        task = task(async () => await this.pool.api.untilAborted());
        async method() {
          await this.pool.api.untilAborted();
        }
      }
      const report = new Report();
      const instance = report.task.perform();
      const failure = nameOfFailure(report.method());
      destroy(report);
      assert.strictEqual(await failure, 'WorkerTerminatedError');
      await settled();
      assert.true(instance.isCanceled);
    });

    test('what a task has received outlives the task', async function (assert) {
      const { task } = new Job();
      const math = await task.perform(() => this.worker.spawn('service-math'));
      const channel = await task.perform(() => this.worker.open('echo'));
      assert.strictEqual(await math.api.add(1, 2), 3);
      assert.strictEqual(await channel.send(4), 4);
    });
  });

  module('tracking and settled()', function () {
    test('tracked data arrives as a snapshot', async function (assert) {
      class Row {
        @tracked name = 'a';
        @tracked list = trackedArray([1, 2]);
      }
      const data = trackedObject({
        row: new Row(),
        map: trackedMap([['k', 1]]),
      });
      const expected = {
        row: { name: 'a', list: [1, 2] },
        map: new Map([['k', 1]]),
      };

      assert.deepEqual(await this.worker.postMessage('echo', data), expected);
      assert.deepEqual(
        await (await this.worker.open('echo')).send(data),
        expected,
      );
      assert.deepEqual(
        await this.worker.pool('service-math').api.echo(data),
        expected,
      );
    });

    test('a template follows stats and activeCount, even if work starts in a render', async function (assert) {
      const { worker } = this;
      class Sums extends Component {
        @service worker;
        pool = this.worker.pool('service-math', { size: 1, owner: this });
        start = () =>
          void this.pool.map('add', [
            [1, 2],
            [3, 4],
          ]);
        <template>{{this.pool.stats.done}} done{{(this.start)}}</template>
      }
      await render(<template>{{worker.activeCount}} alive, <Sums /></template>);
      assert.dom().hasText('1 alive, 2 done');
      await clearRender();
      assertNoWorkers(assert, this.owner);
    });

    test('settled() waits for calls, but not for an idle stream', async function (assert) {
      const math = await this.worker.spawn('service-math');
      const channel = await this.worker.open('echo');
      math.stream('idle').subscribe({ error() {} });
      const calls = [
        () => this.worker.postMessage('echo', 3),
        () => this.worker.run(() => 3),
        () => this.worker.pool('service-math').api.add(1, 2),
        () => channel.send(3),
        () => math.api.add(1, 2),
      ];
      for (const call of calls) {
        let result;
        call().then((value) => (result = value));
        await settled();
        assert.strictEqual(result, 3);
      }
    });
  });

  module('test-support', function () {
    test('a stub stands in for a typed worker', async function (assert) {
      stubWorker(this.owner, 'service-math', { add: (a, b) => `${a}+${b}` });
      assert.strictEqual(
        await (await this.worker.spawn('service-math')).api.add(1, 2),
        '1+2',
      );
      assert.strictEqual(
        await this.worker.pool('service-math').api.add(3, 4),
        '3+4',
      );
      assert.deepEqual(this.started, []);
    });

    test('a stub stands in for a plain worker', async function (assert) {
      const { worker } = this;
      const stub = stubPlainWorker(this.owner, 'shout', (text) =>
        text.toUpperCase(),
      );
      assert.strictEqual(await worker.postMessage('shout', 'a'), 'A');
      assert.strictEqual(await (await worker.open('shout')).send('b'), 'B');
      assert.strictEqual(
        await nameOfFailure(worker.postMessage('shout', 1)),
        'WorkerCrashError',
      );

      await worker.on('shout', (data) => assert.step(data));
      stub.emit('news');
      await worker.off('shout');
      stub.emit('too late');
      assert.verifySteps(['news']);
    });

    test('assertNoWorkers names a worker that leaked', async function (assert) {
      await this.worker.open('echo');
      const deepEqual = (leaked) =>
        assert.deepEqual(leaked, [
          'Worker "echo" (/assets/web-workers/echo.js)',
        ]);
      assertNoWorkers({ deepEqual }, this.owner);
    });
  });
});
