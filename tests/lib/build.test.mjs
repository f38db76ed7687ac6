import assert from 'node:assert/strict';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, describe, test } from 'node:test';
import vm from 'node:vm';
import { bundleWorkers } from '../../lib/bundle-workers.js';
import { findWorkerSources } from '../../lib/find-workers.js';
import { assertBuilt } from '../../lib/public-tree.js';
import { setUpApp } from '../../lib/set-up-app.js';
import { readSettings } from '../../lib/settings.js';
import { workerUrlTags } from '../../lib/worker-url-tags.js';
import { writeFiles } from '../apps/lib/files.mjs';

const scratch = fs.mkdtempSync(path.join(tmpdir(), 'worker-build-'));
after(() => fs.rmSync(scratch, { recursive: true }));

function folderWith(files) {
  const root = fs.mkdtempSync(path.join(scratch, 'app-'));
  writeFiles(root, files);
  return root;
}

const projectAt = (root, dependencies = {}) => ({
  root,
  isEmberCLIAddon: () => false,
  dependencies: () => dependencies,
});

/** Runs a bundle as a classic script, up to its first message or uncaught error. */
const outcomeOf = (script) =>
  new Promise((resolve, reject) => {
    const setTimeout = (action) => Promise.resolve().then(action).catch(reject);
    vm.runInNewContext(Buffer.from(script).toString(), {
      postMessage: resolve,
      setTimeout,
    });
  });

describe("finding an app's workers", () => {
  test('only scripts directly in workers/ count', () => {
    const root = folderWith({
      'workers/a.ts': '',
      'workers/b.js': '',
      'workers/types.d.ts': '',
      'workers/.draft.ts': '',
      'workers/shared/c.ts': '',
      'workers/README.md': '',
    });
    assert.deepEqual([...findWorkerSources(root).keys()], ['a', 'b']);
  });

  test('a name that is taken twice is refused', () => {
    const refuses = (files, message) =>
      assert.throws(() => findWorkerSources(folderWith(files)), message);
    refuses(
      { 'workers/a.ts': '', 'workers/a.js': '' },
      /a\.js and workers\/a\.ts/,
    );
    refuses(
      { 'workers/a.ts': '', 'public/assets/web-workers/a.js': '' },
      /public\/.*both the worker "a"/,
    );
    refuses({ 'workers/runtime.ts': '' }, /Rename workers\/runtime\.ts/);
  });

  test('each URL is recorded below rootURL', () => {
    const root = folderWith({
      'workers/a.ts': '',
      'public/assets/web-workers/old/b.js': '',
    });
    const urls = (dataView) =>
      [
        ...workerUrlTags({ root, dataView }, '/app').matchAll(
          /content="\/app\/assets\/web-workers\/(.*?)\.js"/g,
        ),
      ].map(([, name]) => name);
    assert.deepEqual(urls(true), [
      'echo',
      'runtime',
      'vector-data-view',
      'old/b',
      'a',
    ]);
    assert.deepEqual(urls(false), ['echo', 'runtime', 'old/b', 'a']);
  });
});

describe('bundling', () => {
  test('a module with imports, exports and await becomes a classic script with a map', async () => {
    const root = folderWith({
      'package.json': '{ "sideEffects": false }',
      'node_modules/six/index.js': 'module.exports = 6;',
      'app/utils/seven.ts': 'export const seven: number = 7;',
      'workers/a.ts': `import six from 'six'; import { seven } from 'my-app/utils/seven';
        postMessage(await (six * seven)); export default 1;`,
    });
    const { outputs, inputs } = await bundleWorkers({
      root,
      appName: 'my-app',
      sourceMaps: true,
    });
    assert.equal(await outcomeOf(outputs.get('assets/web-workers/a.js')), 42);
    const map = JSON.parse(
      Buffer.from(outputs.get('assets/web-workers/a.js.map')),
    );
    assert.ok(map.sources.includes('../../workers/a.ts'));
    assert.ok(inputs.includes(path.join(root, 'app/utils/seven.ts')));
  });

  test('a throw at the top level is an uncaught error', async () => {
    const root = folderWith({
      'workers/a.js': 'await 0; throw new Error("foo");',
    });
    const { outputs } = await bundleWorkers({ root });
    await assert.rejects(
      outcomeOf(outputs.get('assets/web-workers/a.js')),
      /foo/,
    );
  });

  /** What the worker `a` of these files posts first. */
  async function postedBy(files, settings) {
    const root = folderWith(files);
    const { outputs } = await bundleWorkers({ root, ...settings });
    return outcomeOf(outputs.get('assets/web-workers/a.js'));
  }

  test("Ember's decorators, and others of their kind, run in JavaScript", async () => {
    const source = `import { action } from '@ember/object';
      import { cached, tracked } from '@glimmer/tracking';
      const doubled = (_, key, { initializer }) => ({ initializer: () => 2 * initializer() });
      class Sum {
        @tracked a = 1;
        @doubled b = 2;
        @cached get total() { return this.a + this.b; }
        @action post() { postMessage(this.total); }
      }
      const { post } = new Sum();
      post();`;
    assert.equal(await postedBy({ 'workers/a.js': source }), 5);
  });

  test('CommonJS may be sloppy, and may require Node behind a condition', async () => {
    for (const text of [
      'leaked = 6; module.exports = leaked;',
      'with ({ six: 06 }) module.exports = six;',
      'if (typeof process === "object") require("fs"); module.exports = 6;',
      'var os = typeof require === "function" && require("node:os"); module.exports = 6;',
      'try { require("fs"); } catch { module.exports = 6; }',
    ]) {
      const files = {
        'node_modules/six/index.js': text,
        'workers/a.js': 'import six from "six"; postMessage(six);',
      };
      assert.equal(await postedBy(files), 6, text);
    }
  });

  test('modules alone stay strict, and cannot import Node', async () => {
    await assert.rejects(
      postedBy({ 'workers/a.js': 'leaked = 1; export {};' }),
      /leaked/,
    );
    await assert.rejects(
      postedBy({ 'workers/a.js': 'import "fs";' }),
      /a\.js:1.*"fs"/,
    );
  });

  test('an app adds options for esbuild, but for those that make it a worker', async () => {
    const read = (esbuild) =>
      readSettings(projectAt('.'), {
        options: { 'ember-vector-data-view': { esbuild } },
      });
    const { esbuild } = read({
      define: { MARK: '"!"' },
      loader: { '.sql': 'text' },
    });
    const files = {
      'workers/a.js': 'import text from "./a.sql"; postMessage(text + MARK);',
      'workers/a.sql': 'select',
    };
    assert.equal(await postedBy(files, { esbuild }), 'select!');
    assert.throws(() => read({ format: 'cjs' }), /remove "format"/);
  });

  test('a broken worker fails the build with its place', async () => {
    const root = folderWith({ 'workers/a.js': '\nimport "nowhere";' });
    await assert.rejects(bundleWorkers({ root }), /workers\/a\.js:2.*nowhere/);
  });
});

describe('mistakes in the set-up', () => {
  test('workers that were not built are named, with the mend', () => {
    assert.throws(
      () => assertBuilt(['runtime'], folderWith({})),
      /runtime\.js.*npm run build:workers/,
    );
  });

  test('an unknown or mistyped option is refused', () => {
    for (const given of [{ dataview: false }, { dataView: 'no' }, false]) {
      const app = { options: { 'ember-vector-data-view': given } };
      assert.throws(
        () => readSettings(projectAt('.'), app),
        /takes \{ dataView/,
      );
    }
  });
});

describe('ember install', () => {
  test('it keeps comments in tsconfig.json, says what it did, and does nothing twice', () => {
    const root = folderWith({
      'tsconfig.json': '{\n  // Mine\n  "include": ["app"]\n}',
    });
    const project = projectAt(root, { 'ember-web-workers': '*' });
    assert.match(
      setUpApp(project).join('\n'),
      /Created workers.*\nAdded "workers"[^]*Remove ember-web-workers/,
    );
    assert.doesNotMatch(setUpApp(project).join('\n'), /Created|Added/);
    assert.equal(
      fs.readFileSync(path.join(root, 'tsconfig.json'), 'utf8'),
      '{\n  // Mine\n  "include": ["workers", "app"]\n}',
    );
  });
});
