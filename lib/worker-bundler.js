'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { default: Plugin } = require('broccoli-plugin');
const { bundleWorkers } = require('./bundle-workers');
const { WORKERS_PATH } = require('./find-workers');

/** @param {string} file @returns {number} */
const changedAt = (file) =>
  fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? Infinity;

/** The Broccoli step that bundles the app's `workers/`. */
class WorkerBundler extends Plugin {
  /** @param {import('./settings').Settings} settings */
  constructor(settings) {
    const folder = path.join(settings.root, 'workers');
    // Volatile, because a worker may import files from outside the folder.
    super(fs.existsSync(folder) ? [folder] : [], {
      persistentOutput: true,
      volatile: true,
    });
    this.settings = settings;
    this.folder = folder;
    this.inputs = [folder];
    this.builtAt = 0;
  }

  /** @override @returns {Promise<void>} */
  async build() {
    if (this.inputs.every((file) => changedAt(file) < this.builtAt)) return;
    // File times are less precise than the clock, so allow a margin.
    const startedAt = Date.now() - 50;
    this.builtAt = 0;
    const { outputs, inputs } = await bundleWorkers(this.settings);

    const destination = path.join(this.outputPath, WORKERS_PATH);
    fs.rmSync(destination, { recursive: true, force: true });
    fs.mkdirSync(destination, { recursive: true });
    for (const [file, contents] of outputs) {
      const target = path.join(this.outputPath, file);
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.writeFileSync(target, contents);
    }
    this.inputs = [this.folder, ...inputs];
    this.builtAt = startedAt;
  }
}

module.exports = { WorkerBundler };
