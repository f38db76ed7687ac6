import assert from 'node:assert/strict';
import { test } from 'node:test';
import { folderWith, run, runAlone, SALES, SALES_ARGS } from './helpers.mjs';

test('the command line says and returns the same in a kept process as in new ones', async () => {
  const [kept, alone] = [folderWith(SALES), folderWith(SALES)];
  for (const [args, status] of [
    [`pack ${SALES_ARGS} --id key --out out --maxzoom 0`, 0],
    ['pack gone.json --id key --out out', 1],
    ['pack s.json --layout rows', 1],
    ['inspect out --id b', 0],
    ['inspect out --id z', 1],
  ]) {
    const expected = await runAlone(alone, args);
    assert.equal(expected.status, status, args);
    assert.deepEqual(await run(kept, args), expected);
  }
});
