'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { WORKERS_PATH } = require('../find-workers');
const { REPORT_VARIABLE } = require('./build-report');
const { pathBelow, send, sendFile } = require('./serve');

/**
 * Vite's connection to the open pages.
 * @typedef {object} Socket
 * @property {(message: object) => void} send
 * @property {(event: 'connection', listener: () => void) => void} on
 */

/** The app's workers on the dev server. Embroider would serve only those that there were at its start. */
class DevWorkers {
  constructor() {
    // A server that restarts itself keeps the file, for the build that is still running.
    this.file = process.env[REPORT_VARIABLE] ??= path.join(
      temporaryFolder(),
      'report.json',
    );
  }

  /** @returns {import('./build-report').Report | undefined} */
  read() {
    if (!fs.existsSync(this.file)) return undefined;
    return JSON.parse(fs.readFileSync(this.file, 'utf8'));
  }

  /** @param {string} base @param {Socket} socket @returns {import('./serve').Middleware} */
  serve(base, socket) {
    const showError = () => {
      const message = this.read()?.error;
      if (message) socket.send({ type: 'error', err: { message, stack: '' } });
      return Boolean(message);
    };
    socket.on('connection', showError);
    fs.watch(path.dirname(this.file), { persistent: false }, (_, name) => {
      if (name !== path.basename(this.file)) return;
      if (!showError()) socket.send({ type: 'full-reload' });
    });

    return (request, response, next) => {
      const name = pathBelow(request, base);
      const report = name.startsWith(`${WORKERS_PATH}/`) && this.read();
      if (!report) return next();
      const source = path.join(
        report.root,
        'workers',
        path.basename(name, '.js'),
      );
      const isOwn = ['.ts', '.js'].some((end) => fs.existsSync(source + end));
      if (report.error && isOwn) {
        const script = `throw new Error(${JSON.stringify(report.error)});`;
        return send(response, name, script);
      }
      if (!sendFile(response, path.join(report.output, name))) next();
    };
  }
}

/** @returns {string} */
function temporaryFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vector-data-view-'));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

module.exports = { DevWorkers };
