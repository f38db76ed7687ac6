'use strict';

const { Funnel } = require('broccoli-funnel');
const mergeTrees = require('broccoli-merge-trees');
const { DATA_VIEW_FILES } = require('./lib/data-view-files');
const { publicTree } = require('./lib/public-tree');
const { offerToAutoImport, readTree } = require('./lib/read-entry');
const { readSettings } = require('./lib/settings');
const { workerUrlTags } = require('./lib/worker-url-tags');

/** @typedef {import('broccoli-node-api').InputNode} Tree */

/**
 * What ember-cli mixes into this object.
 * @typedef {object} Addon
 * @property {import('./lib/settings').Project} project
 * @property {() => import('./lib/settings').App | undefined} _findHost
 * @property {import('./lib/read-entry').ChildAddon[]} addons
 * @property {{ treeForAddon(tree: Tree): Tree, included(parent: unknown): void }} _super
 */

/** @param {Addon} addon */
const settingsOf = (addon) => readSettings(addon.project, addon._findHost());

/** @param {Addon} addon */
const hasAutoImport = (addon) =>
  'ember-auto-import' in addon.project.dependencies();

/**
 * @param {Addon} addon
 * @param {Tree} tree
 * @param {string[]} exclude The data view's files in that tree.
 * @returns {Tree}
 */
const trimmed = (addon, tree, exclude) =>
  tree && !settingsOf(addon).dataView ? new Funnel(tree, { exclude }) : tree;

module.exports = {
  name: require('./package.json').name,

  options: {
    'ember-cli-babel': {
      enableTypeScriptTransform: true,
      // Its own transform rewrites every class field, with helpers in each file.
      disableDecoratorTransforms: true,
    },
    babel: {
      plugins: [
        require.resolve('ember-concurrency/async-arrow-task-transform'),
        [
          require.resolve('decorator-transforms'),
          { runtime: { import: 'decorator-transforms/runtime' } },
        ],
      ],
    },
  },

  /** @this {Addon} @param {unknown} parent @returns {void} */
  included(parent) {
    this._super.included.call(this, parent);
    const app = this._findHost();
    if (app && hasAutoImport(this)) offerToAutoImport(this.addons, app);
  },

  /**
   * A Vite app finds v2 addons by itself and has no ember-auto-import. The shim
   * of one that we share with the app would demand it, so it is left out.
   * @this {Addon}
   * @param {{ pkg: { 'ember-addon'?: { version?: number } } }} child
   * @returns {boolean}
   */
  shouldIncludeChildAddon(child) {
    return child.pkg['ember-addon']?.version !== 2 || hasAutoImport(this);
  },

  /** @this {Addon} @param {Tree} tree @returns {Tree} */
  treeForAddon(tree) {
    const kept = trimmed(this, tree, DATA_VIEW_FILES.addon);
    return mergeTrees([this._super.treeForAddon.call(this, kept), readTree()]);
  },

  /** @this {Addon} @param {Tree} tree @returns {Tree} */
  treeForAddonStyles(tree) {
    return trimmed(this, tree, DATA_VIEW_FILES.styles);
  },

  /** @this {Addon} @param {Tree} tree @returns {Tree} */
  treeForApp(tree) {
    return trimmed(this, tree, DATA_VIEW_FILES.app);
  },

  /** @this {Addon} @param {Tree} tree @returns {Tree} */
  treeForPublic(tree) {
    return publicTree(tree, settingsOf(this));
  },

  /**
   * @this {Addon}
   * @param {string} type
   * @param {{ rootURL?: string }} config
   * @returns {string | undefined}
   */
  contentFor(type, config) {
    return type === 'head'
      ? workerUrlTags(settingsOf(this), config.rootURL ?? '/')
      : undefined;
  },
};
