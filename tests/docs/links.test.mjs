import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { PAGES } from './pages.mjs';

test('every link between the docs leads somewhere', () => {
  for (const page of PAGES) {
    for (const [, target] of readFileSync(page, 'utf8').matchAll(
      /\]\((?!https?:|#)([^)#]+)/g,
    )) {
      assert.ok(
        existsSync(join(dirname(page), target)),
        `${page} links to ${target}`,
      );
    }
  }
});
