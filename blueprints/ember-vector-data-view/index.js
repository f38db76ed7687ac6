'use strict';

const { setUpApp } = require('../../lib/set-up-app');

module.exports = {
  description: 'Sets an app up for ember-vector-data-view.',

  // This blueprint takes no name.
  normalizeEntityName() {},

  afterInstall({ dryRun }) {
    if (dryRun) return;
    for (const line of setUpApp(this.project)) this.ui.writeLine(line);
  },
};
