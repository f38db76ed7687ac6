import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import { bundleToFolder, startChildrenQuickly } from './bundle.mjs';

const require = createRequire(import.meta.url);

/** Runs some of the browser's suites in Node, as subtests of `t`. */
export async function runSuites(t, files, isolation) {
  startChildrenQuickly();
  globalThis.workerIsolation = isolation;
  globalThis.workersFolder = bundleToFolder(['tests/dummy/workers/toolbox.js']);
  const QUnit = require('qunit');
  QUnit.config.testTimeout = 60_000;
  for (const file of files) require(`./${file}`);

  const results = [];
  QUnit.on('testEnd', (result) => results.push(result));
  await new Promise((resolve) => (QUnit.on('runEnd', resolve), QUnit.start()));

  assert.notEqual(results.length, 0);
  for (const { fullName, status, errors } of results) {
    await t.test(fullName.join(': '), { skip: status === 'skipped' }, () =>
      assert.equal(status, 'passed', inspect(errors, { depth: 4 })),
    );
  }
}
