// Builds everything that runs outside an Ember build: the embedded runtime,
// the two shipped workers, the Ember-free entries, the reader and the command line.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { READ_FOLDER, READ_MANIFEST } from '../lib/read-entry.js';
import { embedRuntime } from './embed-runtime.mjs';
import { licensesOf } from './licenses.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const CLI_CHUNK = 'cli-';
const SHARED_CHUNK = 'shared';
const ENTRIES = {
  core: 'addon/core',
  worker: 'addon/worker',
  queue: 'queue/index',
};
const READER = 'readers/index';
const WORKERS = 'public/assets/web-workers';

/** @type {import('esbuild').BuildOptions} */
const shared = {
  absWorkingDir: root,
  bundle: true,
  metafile: true,
  target: 'es2022',
  logLevel: 'warning',
};

/**
 * The package does not say that its modules can be dropped, so Brotli's dictionary and a WebAssembly module would come along unused.
 * @type {import('esbuild').Plugin}
 */
const onlyUsedCodecs = {
  name: 'only-used-codecs',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/(brotli|compressors)\.js$/ }, (request) =>
      request.importer.includes('hyparquet-compressors')
        ? { path: join(request.resolveDir, request.path), sideEffects: false }
        : undefined,
    );
  },
};

/** @type {Record<string, import('esbuild').BuildOptions>} */
const targets = {
  'data-worker': {
    entryPoints: ['data-worker/main.ts'],
    outfile: `${WORKERS}/vector-data-view.js`,
    minify: true,
    plugins: [onlyUsedCodecs],
  },
  runtime: {
    entryPoints: ['addon/workers/runtime/global.ts'],
    outfile: `${WORKERS}/runtime.js`,
    minify: true,
  },
  entries: {
    entryPoints: Object.entries(ENTRIES).map(([out, source]) => ({
      in: `${source}.ts`,
      out,
    })),
    outdir: 'bundles',
    outExtension: { '.js': '.mjs' },
    // One copy of the pool, the errors and the serializers serves every entry.
    chunkNames: `${SHARED_CHUNK}-[hash]`,
    external: ['node:*'],
    format: 'esm',
    splitting: true,
  },
  read: {
    entryPoints: { read: `${READER}.ts` },
    outdir: READ_FOLDER,
    outExtension: { '.js': '.mjs' },
    // Each format's library is a chunk, which an app's bundler can keep apart.
    splitting: true,
    chunkNames: 'read-[name]-[hash]',
    format: 'esm',
    // zip.js keeps this for workers that we never start, and webpack would put the builder's own path there.
    define: { 'import.meta.url': '""' },
    plugins: [onlyUsedCodecs],
  },
  cli: {
    entryPoints: { cli: 'cli/main.ts', pack: 'cli/pack/job.ts' },
    outdir: 'bundles',
    outExtension: { '.js': '.mjs' },
    // Each format's library is a chunk, which loads only for a file of that format.
    splitting: true,
    chunkNames: `${CLI_CHUNK}[name]-[hash]`,
    // The first finds its WebAssembly module beside itself; the second is an entry of ours.
    external: ['node-sqlite3-wasm', 'ember-vector-data-view/queue'],
    platform: 'node',
    format: 'esm',
    // Bundled CommonJS libraries still `require` Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  },
  // The blueprint is CommonJS, and runs without a build.
  'time-level': {
    entryPoints: ['addon/model/time-level.ts'],
    outfile: 'bundles/time-level.cjs',
    format: 'cjs',
  },
  preview: {
    entryPoints: ['cli/preview/page/main.ts'],
    outfile: 'bundles/preview.js',
    format: 'esm',
    minify: true,
  },
};

// The bundles import what this writes.
await embedRuntime();

const named = process.argv.slice(2);
/** @param {string} name */
const isWanted = (name) => named.length === 0 || named.includes(name);

if (isWanted('read')) rmSync(READ_FOLDER, { recursive: true, force: true });
mkdirSync(READ_FOLDER, { recursive: true });
writeFileSync(join(READ_FOLDER, 'package.json'), JSON.stringify(READ_MANIFEST));
for (const [name, chunk] of Object.entries({
  cli: CLI_CHUNK,
  entries: SHARED_CHUNK,
})) {
  if (!isWanted(name)) continue;
  for (const file of readdirSync(`${root}bundles`)) {
    if (file.startsWith(chunk)) rmSync(`${root}bundles/${file}`);
  }
}
const results = await Promise.all(
  Object.entries(targets)
    .filter(([name]) => isWanted(name))
    .map(([, options]) => build({ ...shared, ...options })),
);

for (const [entry, source] of Object.entries({ ...ENTRIES, read: READER })) {
  writeFileSync(
    `${root}bundles/${entry}.d.mts`,
    `export * from '../declarations/${source}.js';\n`,
  );
}
writeFileSync(
  `${root}bundles/time-level.d.cts`,
  'export function isTimeLevel(name: string, members: readonly string[]): boolean;\n',
);
if (named.length === 0) {
  const metafiles = results.flatMap(({ metafile }) => metafile ?? []);
  writeFileSync(
    `${root}bundles/THIRD-PARTY-LICENSES.txt`,
    licensesOf(root, metafiles),
  );
}
