'use strict';

module.exports = {
  name: require('./package.json').name,

  options: {
    'ember-cli-babel': { enableTypeScriptTransform: true },
    babel: {
      plugins: [
        require.resolve('ember-concurrency/async-arrow-task-transform'),
      ],
    },
  },

  treeForPublic(/** @type {unknown} */ tree) {
    return tree;
  },
};
