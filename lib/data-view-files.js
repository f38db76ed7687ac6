'use strict';

/**
 * What `dataView: false` leaves out of each tree. `data-view/` stays, because
 * `core` exports it; a bundler drops it unless the app imports it.
 */
const DATA_VIEW_FILES = {
  addon: [
    'index.ts',
    'components/**',
    'services/vector-data-view.*',
    'ember/view/**',
  ],
  app: ['components/**', 'services/vector-data-view.*'],
  styles: ['**/*'],
};

module.exports = { DATA_VIEW_FILES };
