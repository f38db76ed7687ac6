'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { requestAssets } = require('./worker-assets');

const MAY_BE_DECORATED = /(^|[{};]|\bexport|\bdefault)\s*@[\w$]/m;

/**
 * Ember's decorators are the legacy kind, which esbuild knows only in TypeScript.
 * @param {string} code
 * @param {string} filename
 * @returns {string}
 */
function compileDecorators(code, filename) {
  const runtime = { import: require.resolve('decorator-transforms/runtime') };
  // @ts-expect-error Babel ships no types.
  return require('@babel/core').transformSync(code, {
    filename,
    babelrc: false,
    configFile: false,
    sourceType: 'unambiguous',
    sourceMaps: 'inline',
    retainLines: true,
    plugins: [[require.resolve('decorator-transforms'), { runtime }]],
  }).code;
}

/**
 * Rewrites what esbuild cannot bundle as it stands, and leaves it the other files.
 * @param {string[]} workers The file of every worker.
 * @returns {import('esbuild').Plugin}
 */
const preparedSources = (workers) => ({
  name: 'prepared-sources',
  setup(build) {
    build.onLoad({ filter: /\.[cm]?[jt]s$/, namespace: 'file' }, (file) => {
      const original = fs.readFileSync(file.path, 'utf8');
      const loader = file.path.endsWith('ts') ? 'ts' : 'js';
      const isOwn = !file.path.split(path.sep).includes('node_modules');
      let contents = requestAssets(original, file.path, workers);
      if (loader === 'js' && isOwn && MAY_BE_DECORATED.test(contents))
        contents = compileDecorators(contents, file.path);
      return contents === original ? undefined : { contents, loader };
    });
  },
});

module.exports = { preparedSources };
