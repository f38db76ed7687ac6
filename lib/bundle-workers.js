'use strict';

const { isBuiltin } = require('node:module');
const path = require('node:path');
const esbuild = require('esbuild');
const { WORKERS_PATH, findWorkerSources } = require('./find-workers');
const { READ_FILE } = require('./read-entry');
const { ASSET_PREFIX, SCRIPT_URL, assetUrls } = require('./worker-assets');
const { preparedSources } = require('./worker-sources');

const ADDON = path.join(__dirname, '..', 'addon');
const PRELUDE = path.join(ADDON, 'workers', 'plain', 'prelude.ts');
const EMBER = require.resolve('./ember-in-worker.mjs');
const ENTRY = 'worker-entry';
const EMPTY = 'node-builtin';
/** An input that a plugin made up, or that a package's `browser` field turned off. */
const VIRTUAL = /^[\w()-]{2,}:/;
const STRICT = '"use strict";';

/**
 * What a build allows for the sake of old packages, once one has failed it.
 * @typedef {object} Allowances
 * @property {boolean} [isSloppy] There is syntax that a module forbids, such as `with`.
 * @property {string[]} builtins Node's modules that are required behind a condition.
 */

/**
 * A worker is bundled as a module, so that it may use top-level `await`, and is
 * wrapped to run as a classic script, which every browser and origin can load.
 * A rejection is rethrown as an error, since only errors reach the page.
 */
const AS_CLASSIC_SCRIPT = {
  banner: {
    js: `(async()=>{${STRICT}const ${SCRIPT_URL}=globalThis.workerScriptUrl??globalThis.location?.href;`,
  },
  footer: { js: '})().catch((error)=>setTimeout(()=>{throw error}));' },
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

/** @type {import('esbuild').Plugin} */
const emberDecorators = {
  name: 'ember-decorators',
  setup(build) {
    const filter = /^(@glimmer\/tracking|@ember\/object)$/;
    build.onResolve({ filter }, () => ({ path: EMBER }));
  },
};

/**
 * @param {string[]} builtins
 * @returns {import('esbuild').Plugin}
 */
const emptyBuiltins = (builtins) => ({
  name: EMPTY,
  setup(build) {
    if (builtins.length === 0) return;
    build.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) =>
      builtins.includes(path) && kind !== 'import-statement'
        ? { path, namespace: EMPTY }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: EMPTY }, () => ({ contents: '' }));
  },
});

/**
 * @param {import('./settings').Settings} settings
 * @param {[name: string, file: string]} worker
 * @param {Allowances} allowances
 */
function build(settings, [name, file], { isSloppy, builtins }) {
  const { root, appName, minify, sourceMaps, esbuild: given = {} } = settings;
  const workers = [...findWorkerSources(root).values()].map((source) =>
    path.join(root, source),
  );
  return esbuild.build({
    conditions: ['worker', 'module'],
    target: 'es2022',
    minify,
    sourcemap: sourceMaps,
    assetNames: 'files/[name]-[hash]',
    // esbuild throws each error with its file and line, and ember-cli prints it.
    logLevel: 'silent',
    ...given,
    ...AS_CLASSIC_SCRIPT,
    format: isSloppy ? 'iife' : 'esm',
    absWorkingDir: root,
    entryPoints: [{ in: `${ENTRY}:${file}`, out: name }],
    outdir: WORKERS_PATH,
    bundle: true,
    supported: { ...given.supported, 'import-meta': false },
    define: { 'import.meta.url': SCRIPT_URL, ...given.define },
    alias: {
      ...(appName && { [appName]: path.join(root, 'app') }),
      'ember-vector-data-view/core': path.join(ADDON, 'core.ts'),
      'ember-vector-data-view/read': READ_FILE,
      'ember-vector-data-view/worker': path.join(ADDON, 'worker.ts'),
      ...given.alias,
    },
    plugins: [
      withoutExports(root),
      ...(given.plugins ?? []),
      emberDecorators,
      emptyBuiltins(builtins),
      assetUrls,
      preparedSources(workers),
    ],
    metafile: true,
    write: false,
  });
}

/**
 * @param {import('./settings').Settings} settings
 * @param {[name: string, file: string]} worker
 * @param {Allowances} allowances
 * @returns {ReturnType<typeof build>}
 */
async function buildLeniently(settings, worker, allowances = { builtins: [] }) {
  try {
    return await build(settings, worker, allowances);
  } catch (error) {
    const { errors = [] } = /** @type {esbuild.BuildFailure} */ (error);
    const builtins = errors
      .map(({ text }) => /^Could not resolve "(.+)"/.exec(text)?.[1] ?? '')
      .filter((name) => isBuiltin(name) && !allowances.builtins.includes(name));
    const isSloppy = errors.some(({ text }) => /"esm".*strict mode/.test(text));
    if (builtins.length === 0 && !isSloppy) throw error;
    return buildLeniently(settings, worker, {
      isSloppy: allowances.isSloppy || isSloppy,
      builtins: [...allowances.builtins, ...builtins],
    });
  }
}

/**
 * One script has one mode, and CommonJS that does not ask for the strict one
 * may rely on the other. The spaces keep the source map true.
 * @param {esbuild.OutputFile} output
 * @param {esbuild.Metafile} metafile
 * @returns {Uint8Array}
 */
function inModeOfItsPackages({ contents, text }, { inputs }) {
  const hasCommonJs = Object.entries(inputs).some(
    ([input, { format }]) => format === 'cjs' && !VIRTUAL.test(input),
  );
  return hasCommonJs && text.startsWith(AS_CLASSIC_SCRIPT.banner.js)
    ? Buffer.from(text.replace(STRICT, ' '.repeat(STRICT.length)))
    : contents;
}

/**
 * Bundles every worker in the app's `workers/`, in memory.
 * @param {import('./settings').Settings} settings
 * @returns {Promise<{ outputs: Map<string, Uint8Array>, inputs: string[] }>}
 *   The files by their path below the root URL, and the files that were read.
 */
async function bundleWorkers(settings) {
  const { root } = settings;
  const builds = await Promise.all(
    [...findWorkerSources(root)].map((worker) =>
      buildLeniently(settings, worker),
    ),
  );
  return {
    outputs: new Map(
      builds.flatMap(({ outputFiles, metafile }) =>
        outputFiles.map((file) => [
          path.relative(root, file.path),
          inModeOfItsPackages(file, metafile),
        ]),
      ),
    ),
    inputs: builds
      .flatMap(({ metafile }) => Object.keys(metafile.inputs))
      .map((input) => input.replace(ASSET_PREFIX, ''))
      .filter((input) => !VIRTUAL.test(input))
      .map((input) => path.resolve(root, input)),
  };
}

module.exports = { bundleWorkers };
