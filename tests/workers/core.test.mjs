// Runs the browser's suites for typed workers and pools on worker_threads.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { bundleToFolder } from './bundle.mjs';

const NEEDS_EMBER = ['tracked-data-test.js'];
const require = createRequire(import.meta.url);

test('typed workers and pools behave in Node as in a browser', async (t) => {
  globalThis.workersFolder = bundleToFolder(['tests/dummy/workers/toolbox.js']);
  const QUnit = require('qunit');
  QUnit.config.testTimeout = 60_000;
  for (const file of readdirSync(new URL('.', import.meta.url)))
    if (file.endsWith('-test.js') && !NEEDS_EMBER.includes(file))
      require(`./${file}`);

  const results = [];
  QUnit.on('testEnd', (result) => results.push(result));
  await new Promise((resolve) => (QUnit.on('runEnd', resolve), QUnit.start()));

  assert.notEqual(results.length, 0);
  for (const { fullName, status, errors } of results) {
    await t.test(fullName.join(': '), { skip: status === 'skipped' }, () =>
      assert.equal(status, 'passed', inspect(errors, { depth: 4 })),
    );
  }
});
