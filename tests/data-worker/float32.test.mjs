import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { shortestDecimal } from '../../data-worker/tiles/float32.ts';
import { encode, pipelineOver, points, SEEDED } from './harness.mjs';

const digitsOf = (number) =>
  number.toExponential().replace(/^-|\.|e.*/g, '').length;

test('no decimal that rounds to a float is shorter than the one it is read as', () => {
  fc.assert(
    fc.property(
      fc
        .float({ noNaN: true, noDefaultInfinity: true })
        .filter((x) => !Number.isSafeInteger(x)),
      (float) => {
        const decimal = shortestDecimal(float);
        assert.equal(Math.fround(decimal), float);
        for (let digits = 1; digits < digitsOf(decimal); digits++)
          assert.notEqual(
            Math.fround(Number(float.toPrecision(digits))),
            float,
          );
      },
    ),
    { ...SEEDED, numRuns: 20_000 },
  );
});

test('a double stays as it is, even one that a float could hold', async () => {
  const values = [Math.fround(0.3), 131_072.125];
  const { ask } = pipelineOver([
    encode(points(values.map((value) => ({ value })))),
  ]);
  assert.deepEqual(await ask('values', { property: 'value' }), values);
});
