'use strict';

const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { WORKERS_PATH } = require('../find-workers');

const WORKER_TAG = /(<meta name="web-worker:([^"]+)" content="[^"]+)\.js"/g;

/**
 * Copies each worker to a name with a digest in it, and points the pages there.
 * The plain name stays, for `importScripts` and for `webWorkersPath`.
 * @param {string} folder The built app.
 * @param {string[]} pages
 */
function fingerprintWorkers(folder, pages) {
  /** @param {string} tag @param {string} start @param {string} name */
  const fingerprinted = (tag, start, name) => {
    const stem = path.join(folder, WORKERS_PATH, name);
    if (!fs.existsSync(`${stem}.js`)) return tag;
    const script = fs.readFileSync(`${stem}.js`);
    const digest = createHash('sha256')
      .update(script)
      .digest('hex')
      .slice(0, 16);
    fs.writeFileSync(`${stem}-${digest}.js`, script);
    return `${start}-${digest}.js"`;
  };
  for (const page of pages) {
    const file = path.join(folder, page);
    const html = fs.readFileSync(file, 'utf8');
    fs.writeFileSync(file, html.replace(WORKER_TAG, fingerprinted));
  }
}

module.exports = { fingerprintWorkers };
