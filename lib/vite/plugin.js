'use strict';

const path = require('node:path');
const { fingerprintWorkers } = require('./fingerprint');
const { NEEDS_PREBUILD, lacksPrebuild } = require('./prebuild');
const { isManifest, serveTiles } = require('./tiles');
const { DevWorkers } = require('./workers');

/** Vite's ids have forward slashes on every system. */
const BROWSER_ENTRY = require.resolve('./browser-entry').replaceAll('\\', '/');

/**
 * The parts of Vite's servers that are used here.
 * @typedef {object} Server
 * @property {{ root: string, base: string, publicDir: string, build: { outDir: string } }} config
 * @property {{ use(handler: import('./serve').Middleware): void }} middlewares
 * @property {import('node:events').EventEmitter} watcher
 * @property {import('./workers').Socket} ws
 */

/**
 * Lets Vite's servers answer for empty tiles, reloads the page when tiles or
 * workers change, and fingerprints the workers of a build. It also says when
 * the app cannot build this addon.
 */
function vectorDataView() {
  /** @type {DevWorkers | undefined} */
  let workers;
  return {
    name: 'ember-vector-data-view',

    /** @param {unknown} _ @param {{ command: string, isPreview?: boolean }} mode */
    config(_, { command, isPreview }) {
      if (command === 'serve' && !isPreview) workers ??= new DevWorkers();
    },

    /** @param {{ plugins: readonly { name: string }[], logger: { warn(text: string): void } }} config */
    configResolved({ plugins, logger }) {
      if (lacksPrebuild(plugins)) logger.warn(NEEDS_PREBUILD);
    },

    /** @param {string} id */
    load(id) {
      if (id === BROWSER_ENTRY) throw new Error(NEEDS_PREBUILD);
    },

    /** @param {Server} server */
    configureServer({ config, middlewares, watcher, ws }) {
      middlewares.use(serveTiles(config.base, config.publicDir));
      if (workers) middlewares.use(workers.serve(config.base, ws));
      // `pack` puts the manifest in place last.
      watcher.on('all', (event, file) => {
        const isNew = event !== 'unlink' && isManifest(config.publicDir, file);
        if (isNew) ws.send({ type: 'full-reload' });
      });
    },

    /** @param {Server} server */
    configurePreviewServer({ config, middlewares }) {
      const built = path.resolve(config.root, config.build.outDir);
      middlewares.use(serveTiles(config.base, built));
    },

    /** @param {{ dir?: string }} output @param {object} files */
    writeBundle({ dir }, files) {
      const pages = Object.keys(files).filter((file) => file.endsWith('.html'));
      if (dir) fingerprintWorkers(dir, pages);
    },
  };
}

module.exports = { vectorDataView };
