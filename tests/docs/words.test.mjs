import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { WORDS } from '../../addon/components/widgets/parts/words.ts';

test("the manual lists all of the widgets' English", () => {
  const page = readFileSync(
    new URL('../../docs/words.md', import.meta.url),
    'utf8',
  );
  const [, listed] = /english: Words = (\{[^]*\});/.exec(page);
  assert.deepEqual({ ...runInNewContext(`(${listed})`) }, WORDS);
});
