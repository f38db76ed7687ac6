'use strict';

const path = require('node:path');
const { name: PACKAGE } = require('../package.json');

/**
 * @typedef {object} Project
 * @property {string} root
 * @property {() => boolean} isEmberCLIAddon
 * @property {() => Record<string, string>} dependencies
 */

/**
 * @typedef {object} App
 * @property {string} name
 * @property {boolean} isProduction
 * @property {{ sourcemaps?: { enabled?: boolean }, babel?: { plugins?: unknown[] }, [addon: string]: unknown }} options
 */

/**
 * @typedef {object} Settings
 * @property {string} root The folder that holds `app/`, `public/` and `workers/`.
 * @property {string | undefined} appName The prefix of the app's own imports.
 * @property {boolean} dataView
 * @property {boolean} minify
 * @property {boolean} sourceMaps
 * @property {import('esbuild').BuildOptions} [esbuild] The app's options for bundling its workers.
 */

/** These make a bundle the one classic script that the service loads. */
const FIXED_ESBUILD_OPTIONS = [
  'absWorkingDir',
  'banner',
  'bundle',
  'entryNames',
  'entryPoints',
  'footer',
  'format',
  'metafile',
  'outdir',
  'outExtension',
  'outfile',
  'splitting',
  'stdin',
  'write',
];

/**
 * @param {Project} project
 * @returns {string} The app's folder, which in an addon is the dummy app's.
 */
function appRoot(project) {
  return project.isEmberCLIAddon()
    ? path.join(project.root, 'tests', 'dummy')
    : project.root;
}

/**
 * @param {Project} project
 * @param {App | undefined} app
 * @returns {Settings}
 */
function readSettings(project, app) {
  const given = app?.options[PACKAGE] ?? {};
  const {
    dataView = true,
    esbuild = {},
    ...unknown
  } = /** @type {Record<string, unknown>} */ (given);
  if (
    typeof given !== 'object' ||
    typeof dataView !== 'boolean' ||
    !esbuild ||
    typeof esbuild !== 'object' ||
    Object.keys(unknown).length > 0
  ) {
    throw new Error(
      `In ember-cli-build.js, '${PACKAGE}' takes { dataView: true | false, esbuild: { … } }, not ${JSON.stringify(given)}. (webWorkersPath belongs in config/environment.js.)`,
    );
  }
  const fixed = FIXED_ESBUILD_OPTIONS.find((name) => name in esbuild);
  if (fixed) {
    throw new Error(
      `In ember-cli-build.js, remove "${fixed}" from the esbuild options of '${PACKAGE}', which sets it itself.`,
    );
  }
  const minify = app?.isProduction ?? false;
  return {
    root: appRoot(project),
    appName: app?.name,
    dataView,
    esbuild,
    minify,
    sourceMaps: app?.options.sourcemaps?.enabled ?? !minify,
  };
}

/**
 * @param {Project} project
 * @returns {string} Where the app's workers are, below the project's root.
 */
function workersFolder(project) {
  const folder = path.join(appRoot(project), 'workers');
  return path.relative(project.root, folder).replaceAll(path.sep, '/');
}

module.exports = { readSettings, workersFolder };
