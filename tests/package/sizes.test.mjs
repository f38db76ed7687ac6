// What a page downloads, minified and gzipped, stays within the bytes in sizes.json.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));
const RECORD = 'tests/package/sizes.json';
const LIMITS = JSON.parse(readFileSync(root + RECORD, 'utf8'));
const ROOM = 1.03;

/** A template counts as its text, since compiling it takes an Ember build. */
const templatesAsText = {
  name: 'templates-as-text',
  setup({ onLoad }) {
    onLoad({ filter: /\.gts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(
        /<template>(.*?)<\/template>/gs,
        (_, text) => `[${JSON.stringify(text.replace(/\s+/g, ' '))}]`,
      ),
    }));
  },
};

async function minified(entries, options) {
  const { outputFiles } = await build({
    stdin: {
      contents: entries
        .map((file, i) => `export * as e${i} from './${file}';`)
        .join(''),
      resolveDir: root,
    },
    bundle: true,
    format: 'esm',
    minify: true,
    target: 'es2022',
    write: false,
    ...options,
  });
  return outputFiles[0].contents;
}

const SCRIPTS = {
  'page, core alone': () =>
    minified(['bundles/core.mjs'], { external: ['node:*'] }),
  'page, with services and widgets': () =>
    minified(
      [
        'addon/core',
        'addon/index',
        'addon/services/vector-data-view',
        'addon/services/worker',
      ],
      {
        packages: 'external',
        plugins: [templatesAsText],
        resolveExtensions: ['.ts', '.gts'],
        // What only a template uses would look unused.
        treeShaking: false,
      },
    ),
  'data worker': () =>
    readFileSync(`${root}public/assets/web-workers/vector-data-view.js`),
};

for (const [name, script] of Object.entries(SCRIPTS)) {
  test(`the script "${name}" keeps within its size`, async (t) => {
    const size = gzipSync(await script(), { level: 9 }).length;
    const found = `"${name}" is ${size} bytes gzipped, and may be ${LIMITS[name]}.`;
    t.diagnostic(found);
    const next = Math.round((size * ROOM) / 100) * 100;
    assert.ok(
      size <= LIMITS[name],
      `${found} If the growth is worth it, record ${next} in ${RECORD}, and say why in the commit.`,
    );
  });
}
