// One worker for every test of typed workers and pools, in the browser and in Node.
import {
  expose,
  host,
  isWorkerRuntime,
  registerSerializer,
  transfer,
} from 'ember-vector-data-view/worker';

class Money {
  constructor(cents) {
    this.cents = cents;
  }
  double() {
    return new Money(this.cents * 2);
  }
}
registerSerializer('money', {
  test: (value) => value instanceof Money,
  serialize: (money) => money.cents,
  deserialize: (cents) => new Money(cents),
});

class QuotaError extends RangeError {
  name = 'QuotaError';
  code = 42;
  retry = () => {};
}

const id = Math.random();
const log = [];
const attempts = new Map();
let produced = 0;
let kept;
let lastSent;
let startData;

const aborted = (signal) =>
  new Promise((resolve) => signal.addEventListener('abort', resolve));

if (isWorkerRuntime()) {
  host.on('double', (value) => value * 2);
  host.on('refuse', () => Promise.reject(new QuotaError('No.')));
}

export default expose(
  {
    add: (a, b) => a + b,
    echo: (value) => value,
    id: () => id,
    log: () => log,
    record: (entry) => log.push(entry),
    isWorker: () => isWorkerRuntime(),
    data() {
      return this.data;
    },
    count(steps) {
      for (let step = 1; step <= steps; step++) this.progress(step);
      return 'counted';
    },
    ask: (name, value) => host.emit(name, value),
    async callBack({ fn }, ...args) {
      return (kept = fn)(...args);
    },
    callKept: () => kept(),
    async callWhenAborted(fn) {
      this.progress('started');
      await aborted(this.signal);
      void fn();
      await fn().catch(({ message }) => log.push(message));
    },
    async *callEach(items, fn) {
      for (const item of items) yield fn(item);
    },
    doubleMoney: ({ prices }) => prices.map((price) => price.double()),
    throwMoney() {
      throw Object.assign(new Error('Short.'), { missing: new Money(5) });
    },

    sum: (...lists) =>
      lists.flatMap((list) => [...list]).reduce((a, b) => a + b, 0),
    makeBytes: (length) =>
      transfer((lastSent = new Uint8Array(length).fill(7))),
    lastSentLength: () => lastSent.length,
    store: (shared, value) => Atomics.store(shared, 0, value),

    fail(message) {
      throw new Error(message);
    },
    failRichly() {
      const error = new QuotaError('Too many.', {
        cause: new TypeError('Why.'),
      });
      error.self = error;
      throw error;
    },
    failAs(type) {
      if (type === 'DOMException') throw new DOMException('No.', 'AbortError');
      if (type !== 'AggregateError') throw new globalThis[type]('No.');
      throw new AggregateError([new QuotaError('One.'), 2], 'No.');
    },
    failLikeARequest() {
      const error = new Error('Not found.');
      const request = {
        url: new URL('https://example.com'),
        cache: new WeakMap(),
        error,
      };
      error.response = {
        status: 404,
        json() {},
        request,
        tries: [{ error: new QuotaError('Busy.') }],
      };
      request.response = error.response;
      throw error;
    },
    failWith(value) {
      throw value;
    },
    returnFunction: () => ({ nested: [() => {}] }),
    flaky(key, failures, value) {
      const attempt = (attempts.get(key) ?? 0) + 1;
      attempts.set(key, attempt);
      if (attempt <= failures) throw new Error(`Attempt ${attempt} failed.`);
      return { attempt, value };
    },

    /** Says that it has begun, and runs until a message comes through a port or a file exists. */
    hold(gate) {
      this.progress('started');
      return new Promise((resolve) => {
        if (typeof gate !== 'string')
          return (gate.onmessage = () => resolve(id));
        const { existsSync } = process.getBuiltinModule('fs');
        const look = () => (existsSync(gate) ? resolve(id) : setTimeout(look));
        look();
      });
    },
    async cooperate() {
      this.progress('started');
      await aborted(this.signal);
      log.push('aborted');
    },
    spin() {
      this.progress('started');
      for (;;);
    },
    hang() {
      this.progress('started');
      return new Promise(() => {});
    },
    sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms, id)),
    crash: () =>
      new Promise(() =>
        setTimeout(() => {
          throw new Error('Boom.');
        }),
      ),
    exit: () =>
      new Promise(() => (globalThis.close ? self.close() : process.exit(3))),

    async *ticks(count) {
      try {
        for (produced = 0; produced < count;) yield produced++;
      } finally {
        log.push('finally');
        void host.emit('finally');
      }
    },
    produced: () => produced,
    *failAfter(count) {
      for (let item = 0; item < count; item++) yield item;
      throw new Error('Dried up.');
    },
    *chunks() {
      yield transfer((lastSent = new Uint8Array([1, 2, 3])));
    },
    *badItem() {
      yield () => {};
    },
    observe: (items, ending) => ({
      subscribe(observer) {
        for (const item of items) observer.next(item);
        if (ending === 'complete') observer.complete();
        if (ending === 'error') observer.error(new Error('Observed.'));
        return { unsubscribe: () => void host.emit('unsubscribed') };
      },
    }),
  },
  {
    async onInit(data) {
      if (data?.refuse) throw new Error('No licence.');
      startData = await data;
    },
    async onClose() {
      if (startData?.failToClose) throw new Error('Still dirty.');
      return { log };
    },
  },
);
