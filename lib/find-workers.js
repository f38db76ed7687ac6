'use strict';

const fs = require('node:fs');
const path = require('node:path');

/** Where every worker is served, below the app's root URL. */
const WORKERS_PATH = 'assets/web-workers';
const DATA_VIEW_WORKER = 'vector-data-view';
/** Built into this package, so an app's worker cannot take these names. */
const RESERVED_NAMES = ['runtime', DATA_VIEW_WORKER];

/**
 * @param {string} folder
 * @param {{ recursive?: boolean }} [options]
 * @returns {string[]} Paths with forward slashes; none if the folder is absent.
 */
function listFolder(folder, options) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { ...options, encoding: 'utf8' })
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => !path.basename(file).startsWith('.'))
    .sort();
}

/**
 * @param {string} root
 * @returns {string[]} The names of the scripts in that package's `public/`.
 */
function findPlainWorkers(root) {
  return listFolder(path.join(root, 'public', WORKERS_PATH), {
    recursive: true,
  })
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.slice(0, -'.js'.length));
}

/**
 * Subfolders of `workers/` are left alone: they hold what workers share.
 * @param {string} root
 * @returns {Map<string, string>} Each worker's name, and its file below `root`.
 */
function findWorkerSources(root) {
  const plain = findPlainWorkers(root);
  /** @type {Map<string, string>} */
  const sources = new Map();
  for (const file of listFolder(path.join(root, 'workers'))) {
    const name = /^(.+)(?<!\.d)\.[jt]s$/.exec(file)?.[1];
    if (!name) continue;
    if (RESERVED_NAMES.includes(name)) {
      throw new Error(
        `Rename workers/${file}: ember-vector-data-view ships a worker called "${name}".`,
      );
    }
    const rival = plain.includes(name)
      ? `public/${WORKERS_PATH}/${name}.js`
      : sources.get(name);
    if (rival) {
      throw new Error(
        `${rival} and workers/${file} are both the worker "${name}". Rename or remove one.`,
      );
    }
    sources.set(name, `workers/${file}`);
  }
  return sources;
}

/**
 * @param {{ dataView: boolean }} settings
 * @returns {string[]} The names of this package's scripts that the app gets.
 */
function shippedWorkers({ dataView }) {
  return ['echo', 'runtime', ...(dataView ? [DATA_VIEW_WORKER] : [])];
}

module.exports = {
  RESERVED_NAMES,
  WORKERS_PATH,
  findPlainWorkers,
  findWorkerSources,
  shippedWorkers,
};
