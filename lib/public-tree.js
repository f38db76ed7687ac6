'use strict';

const path = require('node:path');
const { Funnel } = require('broccoli-funnel');
const mergeTrees = require('broccoli-merge-trees');
const {
  WORKERS_PATH,
  findPlainWorkers,
  shippedWorkers,
} = require('./find-workers');
const { bundlerFor } = require('./vite/build-report');

/** @typedef {import('broccoli-node-api').InputNode} Tree */

/**
 * @param {string[]} names
 * @param {string} packageRoot
 * @returns {void}
 */
function assertBuilt(names, packageRoot) {
  const built = findPlainWorkers(packageRoot);
  const missing = names.find((name) => !built.includes(name));
  if (missing) {
    throw new Error(
      `ember-vector-data-view lacks public/${WORKERS_PATH}/${missing}.js. Run "npm run build:workers" in ${packageRoot}, or install it again with its scripts allowed.`,
    );
  }
}

/**
 * This package's workers and the app's, side by side at the app's root.
 * @param {Tree} ownPublicTree
 * @param {import('./settings').Settings} settings
 * @returns {Tree}
 */
function publicTree(ownPublicTree, settings) {
  const names = shippedWorkers(settings);
  assertBuilt(names, path.dirname(__dirname));
  const shipped = new Funnel(ownPublicTree, {
    include: names.map((name) => `${WORKERS_PATH}/${name}.js`),
  });
  return mergeTrees([shipped, bundlerFor(settings)], {
    overwrite: true,
  });
}

module.exports = { assertBuilt, publicTree };
