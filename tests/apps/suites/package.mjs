import assert from 'node:assert/strict';
import path from 'node:path';
import { before, test } from 'node:test';
import { readPage, serve } from '../lib/browser.mjs';
import { run } from '../lib/commands.mjs';
import { writeFiles } from '../lib/files.mjs';
import { checkout, remove, tarball, workspace } from '../lib/workspace.mjs';
import { plainSources } from '../sources/typed.mjs';

export const title = 'the package, with no Ember app';

const NEEDED = new RegExp(
  '^package/(package\\.json|index\\.js|(README|LICENSE)\\.md|public/assets/web-workers/(echo|runtime|vector-data-view)\\.js|' +
    '(addon|addon-test-support|app|bin|blueprints|bundles|lib)/.+|declarations/(addon|lib|queue|readers).+\\.d\\.ts)$',
);

export function suite() {
  const root = path.join(workspace, 'plain');
  const npx = (...words) => run(root, 'npx', '--no', '--', ...words);

  before(async () => {
    remove(root);
    writeFiles(root, plainSources);
    await run(
      root,
      'npm',
      'install',
      await tarball(),
      'vite@8',
      'typescript@6',
      '@types/node@20',
    );
  });

  test('the tarball holds only what users need', async () => {
    const files = (await run(root, 'tar', '-tzf', await tarball()))
      .trim()
      .split('\n');
    assert.deepEqual(
      files.filter((file) => !NEEDED.test(file) || file.endsWith('.map')),
      [],
    );
  });

  test('publint finds nothing', async () => {
    await run(
      checkout,
      'npx',
      '--no',
      '--',
      'publint',
      'run',
      await tarball(),
      '--strict',
    );
  });

  for (const major of [3, 4, 5]) {
    test(`npm resolves it beside maplibre-gl ${major}`, async () => {
      const project = path.join(workspace, `maplibre-${major}`);
      const dependencies = { 'maplibre-gl': `^${major}` };
      remove(project);
      writeFiles(project, { 'package.json': JSON.stringify({ dependencies }) });
      await run(
        project,
        'npm',
        'install',
        '--package-lock-only',
        '--strict-peer-deps',
        await tarball(),
      );
    });
  }

  test('core, worker and read run in a plain Vite page, with types', async (t) => {
    await npx('tsc', '--project', 'tsconfig.page.json');
    await npx('vite', 'build');
    const { origin } = await serve(t, { '/': path.join(root, 'dist') });
    assert.deepEqual(await readPage(origin), {
      sum: 3,
      view: 'function',
      rows: [{ id: 'a', n: 1.5 }],
    });
  });

  test('core, worker and read run in plain Node, with types', async () => {
    await npx('tsc', '--project', 'tsconfig.node.json');
    assert.equal(
      await run(root, process.execPath, 'out/node.js'),
      '[3,7,1.5]\n',
    );
  });

  test('queue says what to install, since its peers are optional', async () => {
    const script = `import('ember-vector-data-view/queue').catch((error) => console.log(error.message))`;
    assert.match(
      await run(root, process.execPath, '--eval', script),
      /npm install bullmq@6 ioredis@6/,
    );
  });

  test('npx vector-data-view runs', async () => {
    assert.match(
      await npx('vector-data-view', '--help'),
      /pack[^]*inspect[^]*preview/,
    );
  });
}
