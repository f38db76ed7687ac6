'use strict';

const NEEDS_PREBUILD =
  'ember-vector-data-view is a v1 addon, so a Vite app needs classicEmberSupport() from @embroider/vite among its plugins, and an ember-cli-build.js. Without them, only ember-vector-data-view/core and /worker can be imported.';

/**
 * @param {readonly { name: string }[]} plugins
 * @returns {boolean} Whether this is an Ember app that builds no v1 addons.
 */
function lacksPrebuild(plugins) {
  const names = plugins.map(({ name }) => name);
  return (
    names.includes('embroider-resolver') && !names.includes('embroider-builder')
  );
}

module.exports = { NEEDS_PREBUILD, lacksPrebuild };
