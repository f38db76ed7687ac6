'use strict';

const fs = require('node:fs');
const path = require('node:path');

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];
const MAC_APP = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

/**
 * @param {string[]} names
 * @returns {string | undefined} The first of these programs that is on PATH.
 */
function findOnPath(names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return names
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
}

/** @returns {string | undefined} The browser in `CHROME_BIN`, or else on PATH. */
function findChromium() {
  return [process.env.CHROME_BIN, findOnPath(NAMES), MAC_APP].find(
    (file) => file && fs.existsSync(file),
  );
}

/** Flags for WebGL without a GPU, and for a browser that asks nothing of the network. */
const chromiumFlags = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--disable-dev-shm-usage',
  '--no-first-run',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

module.exports = { findChromium, findOnPath, chromiumFlags };
