'use strict';

// Under Vite, ember-cli bundles the workers in a process of its own. It tells
// the plugin of each build through a file, whose path it inherits.

const fs = require('node:fs');
const { WorkerBundler } = require('../worker-bundler');

const REPORT_VARIABLE = 'EMBER_VECTOR_DATA_VIEW_REPORT';

/**
 * @typedef {object} Report
 * @property {string} output The folder that holds the bundles.
 * @property {string} root The app's folder.
 * @property {string} [error] Why the last build failed.
 */

/** Reports a failure and goes on, since a failed build would leave the dev server with nothing to show. */
class ReportingBundler extends WorkerBundler {
  /** @override @returns {Promise<void>} */
  async build() {
    const before = this.builtAt;
    /** @type {Report} */
    const report = { output: this.outputPath, root: this.settings.root };
    try {
      await super.build();
      if (this.builtAt === before) return;
    } catch (error) {
      report.error = /** @type {Error} */ (error).message;
      console.error(report.error);
    }
    const file = String(process.env[REPORT_VARIABLE]);
    fs.writeFileSync(`${file}.new`, JSON.stringify(report));
    fs.renameSync(`${file}.new`, file);
  }
}

/** @param {import('../settings').Settings} settings @returns {WorkerBundler} */
const bundlerFor = (settings) =>
  process.env[REPORT_VARIABLE]
    ? new ReportingBundler(settings)
    : new WorkerBundler(settings);

module.exports = { REPORT_VARIABLE, bundlerFor };
