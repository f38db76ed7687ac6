'use strict';

const path = require('node:path');
const esbuild = require('esbuild');
const { WORKERS_PATH, findWorkerSources } = require('./find-workers');

const ADDON = path.join(__dirname, '..', 'addon');
const PRELUDE = path.join(ADDON, 'workers', 'plain', 'announce-close.ts');
const ENTRY = 'worker-entry';

/**
 * A worker is bundled as a module, so that it may use top-level `await`, and is
 * wrapped to run as a classic script, which every browser and origin can load.
 * A rejection is rethrown as an error, since only errors reach the page.
 * @type {import('esbuild').BuildOptions}
 */
const AS_CLASSIC_SCRIPT = {
  format: 'esm',
  banner: { js: '(async()=>{"use strict";' },
  footer: { js: '})().catch((error)=>setTimeout(()=>{throw error}));' },
  supported: { 'import-meta': false },
  define: { 'import.meta.url': 'self.location.href' },
};

/**
 * Imports each worker for its effects, which drops the exports that a classic
 * script cannot have.
 * @param {string} root
 * @returns {import('esbuild').Plugin}
 */
const withoutExports = (root) => ({
  name: ENTRY,
  setup(build) {
    build.onResolve({ filter: new RegExp(`^${ENTRY}:`) }, (request) => ({
      path: request.path.slice(`${ENTRY}:`.length),
      namespace: ENTRY,
    }));
    build.onResolve({ filter: /./, namespace: ENTRY }, (request) => ({
      path: path.resolve(root, request.path),
      sideEffects: true,
    }));
    build.onLoad({ filter: /./, namespace: ENTRY }, (entry) => ({
      contents: [PRELUDE, entry.path]
        .map((file) => `import ${JSON.stringify(file)};`)
        .join(''),
    }));
  },
});

/**
 * Bundles every worker in the app's `workers/`, in memory.
 * @param {import('./settings').Settings} settings
 * @returns {Promise<{ outputs: Map<string, Uint8Array>, inputs: string[] }>}
 *   The files by their path below the root URL, and the files that were read.
 */
async function bundleWorkers({ root, appName, minify, sourceMaps }) {
  const { outputFiles, metafile } = await esbuild.build({
    ...AS_CLASSIC_SCRIPT,
    absWorkingDir: root,
    entryPoints: [...findWorkerSources(root)].map(([name, file]) => ({
      in: `${ENTRY}:${file}`,
      out: name,
    })),
    outdir: WORKERS_PATH,
    bundle: true,
    conditions: ['worker', 'module'],
    target: 'es2022',
    minify,
    sourcemap: sourceMaps,
    alias: {
      ...(appName && { [appName]: path.join(root, 'app') }),
      'ember-vector-data-view/core': path.join(ADDON, 'core.ts'),
      'ember-vector-data-view/worker': path.join(ADDON, 'worker.ts'),
    },
    plugins: [withoutExports(root)],
    // esbuild throws each error with its file and line, and ember-cli prints it.
    logLevel: 'silent',
    metafile: true,
    write: false,
  });
  return {
    outputs: new Map(
      outputFiles.map((file) => [
        path.relative(root, file.path),
        file.contents,
      ]),
    ),
    inputs: Object.keys(metafile.inputs)
      .filter((input) => !input.startsWith(`${ENTRY}:`))
      .map((input) => path.resolve(root, input)),
  };
}

module.exports = { bundleWorkers };
