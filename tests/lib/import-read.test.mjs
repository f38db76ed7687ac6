import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transformSync } from '@babel/core';
import plugin from '../../lib/import-read-plugin.js';

/** Runs an expression as a classic app compiles it, with `native` in place of `import`. */
function run(source, emberAutoImportDynamic) {
  const { code } = transformSync(source, {
    babelrc: false,
    configFile: false,
    plugins: [plugin],
  });
  return new Function(
    'emberAutoImportDynamic',
    'native',
    `return ${code.replaceAll('import(', 'native(')}`,
  )(emberAutoImportDynamic, (name) => `native ${name}`);
}

test('import() of the reader alone goes to ember-auto-import, where that runs', () => {
  const entry = 'ember-vector-data-view/read';
  const auto = (name) => `auto ${name}`;
  assert.equal(run(`import('${entry}')`, auto), `auto ${entry}`);
  assert.equal(run(`import('${entry}')`), `native ${entry}`);
  assert.equal(run(`import('other')`, auto), 'native other');
});
