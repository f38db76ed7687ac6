import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { Memo } from '../../data-worker/memo.ts';
import { SEEDED } from './harness.mjs';

const boxed = (...inputs) => ({ inputs });

test('a result is reused exactly when its inputs hold the same', () => {
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(1, '1', null, undefined, NaN, Infinity, -Infinity),
      fc.array(tie('data'), { maxLength: 2 }),
      tie('data').map((value) => ({ value })),
    ),
  }));
  fc.assert(
    fc.property(data, data, (a, b) => {
      const memo = new Memo(4);
      const first = memo.get(boxed, a);
      assert.equal(memo.get(boxed, structuredClone(a)), first);
      assert.equal(memo.get(boxed, b) === first, isDeepStrictEqual(a, b));
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

test('another function, another instance or another order of keys is another result', () => {
  const memo = new Memo(8);
  const results = [
    memo.get(boxed, { a: 1, b: 1 }),
    memo.get(boxed, { b: 1, a: 1 }),
    memo.get((...inputs) => ({ inputs }), { a: 1, b: 1 }),
    memo.get(boxed, new Uint8Array(1)),
    memo.get(boxed, new Uint8Array(1)),
  ];
  assert.equal(new Set(results).size, results.length);
});

test('the result that was used longest ago makes room, and a failure is not remembered', () => {
  const evicted = [];
  const memo = new Memo(2, ({ inputs }) => evicted.push(...inputs));
  for (const input of ['a', 'b', 'a', 'c', 'a', 'b']) memo.get(boxed, input);
  assert.deepEqual(evicted, ['b', 'c']);

  let calls = 0;
  const failsOnce = () => assert.ok(++calls > 1);
  assert.throws(() => memo.get(failsOnce));
  memo.get(failsOnce);
  memo.get(failsOnce);
  assert.equal(calls, 2);
});
