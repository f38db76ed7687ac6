// Checked by the compiler, never run.
import { currentCall, expose, transfer } from 'ember-vector-data-view/worker';
import {
  callback,
  createPool,
  spawn,
  type Stream,
} from 'ember-vector-data-view/core';

type Equal<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2
    ? true
    : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...mismatch: Equal<Actual, Expected> extends true ? [] : [never]
) => void;

declare const observable: {
  subscribe(observer?: { next?(item: Date): void }): { unsubscribe(): void };
};

export const math = expose(
  {
    add: (a: number, b: number) => a + b,
    now: () => new Date(),
    async crunch(rows: Float64Array) {
      this.progress(0.5);
      is<AbortSignal>()(this.signal);
      is<{ unit: string }>()(this.data);
      return transfer(rows, [rows.buffer]);
    },
    async *ticks(count: number) {
      yield `${count}`;
    },
    dates: () => observable,
  },
  { onInit: (data: { unit: string }) => data.unit },
);

export const single = expose(function (text: string) {
  this.signal.throwIfAborted();
  return text.length;
});

const handle = await spawn<typeof math>('math.js');
is<Promise<number>>()(handle.api.add(1, 2));
is<Promise<Date>>()(handle.call('now'));
is<Promise<Float64Array>>()(
  handle.call('crunch', [new Float64Array()], { timeout: 5 }),
);
is<Stream<string>>()(handle.stream('ticks', [3]));
is<Stream<Date>>()(handle.stream('dates'));
is<Promise<Error | undefined>>()(handle.closed);
is<Promise<number>>()((await spawn<typeof single>('one.js')).api.default('a'));

// @ts-expect-error The name is not exposed.
handle.api.subtract(1, 2);
// @ts-expect-error The argument has the wrong type.
handle.call('add', [1, '2']);
// @ts-expect-error The arguments are needed.
handle.call('add');
// @ts-expect-error Only a pool has priorities.
handle.call('now', [], { priority: 1 });

const pool = createPool<typeof math>('math.js', { strategy: 'fair-share' });
is<Promise<number[]>>()(pool.map('add', [[1, 2]], { retries: 1 }));
is<Promise<number>>()(pool.queue(async (api) => api.add(1, 2)));
is<Promise<string>>()(pool.run(async (n: number) => `${n}`, [1]));
pool.on('started', ({ attempt }) => is<number>()(attempt));

// @ts-expect-error A list is too short.
pool.map('add', [[1]]);
// @ts-expect-error The argument has the wrong type.
pool.run((n: number) => n, ['1']);
// @ts-expect-error There is no such event.
pool.on('finished', () => {});

// With no type given, any call is allowed.
await createPool({ size: 1 }).call('anything', [1, 'two']);

export const tally = expose({
  total: 0,
  add(step: number) {
    this.progress(step);
    return (this.total += step);
  },
  twice(step: number) {
    this.add(step);
    return this.add(step);
  },
});

class Counter {
  #count = 0;
  async add(step: () => Promise<number>) {
    is<string>()(currentCall<string>().data);
    return (this.#count += await step());
  }
}
export const counter = expose(new Counter());

{
  await using one = await spawn<typeof tally>('tally.js');
  await using many = createPool<typeof counter>('counter.js', {
    isolation: 'process',
  });
  is<Promise<number>>()(one.api.twice(1));
  is<Promise<number>>()(many.api.add(callback(() => 1)));
  // @ts-expect-error The callback's result has the wrong type.
  many.api.add(callback(() => '1'));
}
