'use strict';

// Brings `ember-vector-data-view/read` to an app's own bundler, which takes it
// only if the app imports it, and splits it by format. In `addon/`, all of it
// would land in every classic app's vendor.js.

const path = require('node:path');
const { Funnel } = require('broccoli-funnel');
const { name: PACKAGE } = require('../package.json');

const READ_FOLDER = path.join(__dirname, '..', 'bundles', 'read');
const READ_FILE = path.join(READ_FOLDER, 'read.mjs');
const READ_PACKAGE = `${PACKAGE}-read`;

/**
 * ember-auto-import passes over a classic addon, so the folder is a v2 addon of
 * its own, which answers to the entry's name.
 */
const READ_MANIFEST = {
  name: READ_PACKAGE,
  version: '0.0.0',
  private: true,
  keywords: ['ember-addon'],
  'ember-addon': {
    version: 2,
    type: 'addon',
    'renamed-modules': { [`${PACKAGE}/read`]: `${READ_PACKAGE}/read.mjs` },
  },
};

/**
 * @typedef {object} ChildAddon
 * @property {string} name
 * @property {(name: string, root: string) => void} [registerV2Addon]
 */

/**
 * For a classic build.
 * @param {ChildAddon[]} children
 * @param {import('./settings').App} app
 * @returns {void}
 */
function offerToAutoImport(children, app) {
  children
    .find(({ name }) => name === 'ember-auto-import')
    ?.registerV2Addon?.(READ_PACKAGE, READ_FOLDER);
  const babel = (app.options.babel ??= {});
  const plugin = require.resolve('./import-read-plugin');
  // This runs again for each addon of the app that depends on this one.
  if (!babel.plugins?.includes(plugin)) (babel.plugins ??= []).push(plugin);
}

/**
 * For Embroider, which finds a classic addon's modules only in its tree. A
 * classic build takes only the `.js` files of that tree, and so none of these.
 * @returns {import('broccoli-node-api').InputNode}
 */
const readTree = () =>
  new Funnel(READ_FOLDER, { include: ['*.mjs'], destDir: PACKAGE });

module.exports = {
  READ_FILE,
  READ_FOLDER,
  READ_MANIFEST,
  offerToAutoImport,
  readTree,
};
