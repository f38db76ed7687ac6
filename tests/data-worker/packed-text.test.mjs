import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { LazyCube } from '../../data-worker/tiles/lazy-cube.ts';
import { PlainLists } from '../../data-worker/tiles/plain-list.ts';
import { SEEDED } from './harness.mjs';

const MANY = { ...SEEDED, numRuns: 5000 };

const encode = (text) => new TextEncoder().encode(text);

/** Reads a text that stands between digits, column by column before it is decoded and whole after. */
function read(text, width, offset = 1) {
  const bytes = encode(`${'7'.repeat(offset)}${text}7`);
  const open = () => {
    const cube = new LazyCube(bytes, 3, width);
    return [cube, cube.add(bytes.subarray(offset, -1), 1, false)];
  };
  const searched = Array.from({ length: width }, (_, column) => {
    const target = new Float64Array(1);
    open()[0].gather(column, Uint32Array.of(1), target);
    return Number.isNaN(target[0]) ? null : target[0];
  });

  const [cube, outcome] = open();
  assert.deepEqual(open()[0].row(1), searched, text);
  while (cube.decodeSome());
  assert.deepEqual(cube.row(1), searched, text);
  return { outcome, values: searched };
}

const numberText = fc.oneof(
  fc.integer().map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.stringMatching(/^-?(0|[1-9]\d{0,10})(\.\d{1,9})?(e[+-]?\d{1,2})?$/),
  fc.stringMatching(/^-?\d(\.\d{1,2})?$/),
  fc.constant('null'),
);
const tokens = fc.array(numberText, { minLength: 2, maxLength: 8 });

test('every spelling of a list gives exactly the numbers that JSON.parse does', () => {
  fc.assert(
    fc.property(tokens, fc.constantFrom(',', ', ', ' ,\n'), (list, comma) => {
      const json = `[${list.join(comma)}]`;
      const bare = list.join(comma);
      for (const text of [
        json,
        `__$json__:${json}`,
        bare,
        bare.replaceAll('null', ''),
        bare.replaceAll('null', 'NaN'),
      ]) {
        assert.deepEqual(
          read(text, list.length),
          { outcome: 'read', values: JSON.parse(json) },
          text,
        );
      }
    }),
    MANY,
  );
});

test('a long plain list is put off, and each value is found wherever it lies', () => {
  const plain = fc.oneof(
    fc.stringMatching(/^-?(0|[1-9]\d{0,19})(\.\d{1,20})?$/),
    fc.nat(99).map(String),
    fc.constant('null'),
  );
  const runs = fc
    .array(fc.tuple(plain, fc.integer({ min: 1, max: 30 })), { minLength: 1 })
    .map((pairs) => pairs.flatMap(([text, times]) => Array(times).fill(text)));
  fc.assert(
    fc.property(
      fc.oneof(runs, fc.array(plain, { minLength: 1, size: 'medium' })),
      fc.constantFrom(',', ', '),
      fc.nat(70),
      (list, comma, offset) => {
        const text = list.join(comma);
        const lists = new PlainLists(encode(text));
        assert.equal(lists.count(0, text.length), list.length);
        assert.deepEqual(read(`[${text}]`, list.length, offset), {
          outcome: 'read',
          values: JSON.parse(`[${text}]`),
        });
      },
    ),
    SEEDED,
  );
});

test('a number too large for a double breaks its list', () => {
  assert.deepEqual(read(`1,${'9'.repeat(400)},3`, 3), {
    outcome: 'broken',
    values: [null, null, null],
  });
});

test('a list of another length is never read', () => {
  fc.assert(
    fc.property(tokens, fc.integer({ min: 1, max: 9 }), (list, width) => {
      fc.pre(width !== list.length);
      assert.deepEqual(read(list.join(), width), {
        outcome: 'wrong-length',
        values: Array(width).fill(null),
      });
    }),
    MANY,
  );
});

test('damaged text gives what each of its tokens says, or nothing at all', () => {
  const noise = fc.string({
    unit: fc.constantFrom(...'0159,,..--+ e[]nulNa_x\0é'),
    maxLength: 3,
  });
  const seen = new Set();
  fc.assert(
    fc.property(
      tokens,
      fc.nat(),
      fc.nat(2),
      noise,
      (list, at, cut, inserted) => {
        const whole = list.join();
        const text =
          whole.slice(0, at % whole.length) +
          inserted +
          whole.slice((at % whole.length) + cut);
        const { outcome, values } = read(text, list.length);
        seen.add(outcome);

        const parts = text
          .trim()
          .replace(/^\[(.*)\]$/s, '$1')
          .split(',');
        const expected = parts.map((part) =>
          /^(null|nan|)$/i.test(part.trim())
            ? null
            : /x/.test(part)
              ? NaN
              : Number(part),
        );
        const isSound =
          expected.length === list.length &&
          expected.every((value) => value === null || Number.isFinite(value));
        assert.deepEqual(
          [outcome === 'read', values],
          [isSound, isSound ? expected : list.map(() => null)],
          text,
        );
      },
    ),
    MANY,
  );
  assert.ok(
    ['read', 'broken', 'wrong-length'].every((outcome) => seen.has(outcome)),
  );
});

test('text inside a real array follows the rule for missing values', () => {
  assert.deepEqual(read('["1.5","","n/a, sorry",null,0]', 5).values, [
    1.5,
    null,
    null,
    null,
    0,
  ]);
  assert.equal(read('[1,[2]]', 2).outcome, 'broken');
  assert.equal(read('', 2).outcome, 'absent');
});
