import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { vectorDataView } from '../../lib/vite/plugin.js';

const NEEDED = /^[^\n]*needs classicEmberSupport\(\)[^\n]*$/;

test('a bundle that skips ember-cli says what is needed, and holds none of its code', async () => {
  const { outputFiles, metafile } = await build({
    stdin: {
      contents: `import { spawn } from 'ember-vector-data-view'; spawn();`,
      resolveDir: import.meta.dirname,
    },
    tsconfigRaw: {},
    bundle: true,
    metafile: true,
    write: false,
    logLevel: 'silent',
  });
  assert.throws(() => runInNewContext(outputFiles[0].text), {
    message: NEEDED,
  });

  const { inputs } = metafile;
  const plugin = vectorDataView();
  const [{ path }] = inputs['<stdin>'].imports;
  assert.throws(() => plugin.load(resolve(path)), { message: NEEDED });
  assert.equal(plugin.load(resolve('bundles/core.mjs')), undefined);
  assert.ok(!('index.js' in inputs));
});

test('the plugin warns only an Ember app that builds no v1 addons', () => {
  function warnings(...names) {
    const said = [];
    vectorDataView().configResolved({
      plugins: names.map((name) => ({ name })),
      logger: { warn: (text) => said.push(text) },
    });
    return said;
  }
  assert.match(warnings('embroider-resolver').join('\n'), NEEDED);
  assert.deepEqual(warnings('embroider-builder', 'embroider-resolver'), []);
  assert.deepEqual(warnings('vite:css'), []);
});
