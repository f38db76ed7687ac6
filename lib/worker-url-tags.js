'use strict';

const {
  WORKERS_PATH,
  findPlainWorkers,
  findWorkerSources,
  shippedWorkers,
} = require('./find-workers');

/** @param {string} text @returns {string} */
const escapeAttribute = (text) =>
  text.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * Fingerprinting and a CDN prefix rewrite the URLs that they find in
 * `index.html`, so each worker's is written there for the service to read.
 * @param {import('./settings').Settings} settings
 * @param {string} rootURL
 * @returns {string}
 */
function workerUrlTags(settings, rootURL) {
  const names = new Set([
    ...shippedWorkers(settings),
    ...findPlainWorkers(settings.root),
    ...findWorkerSources(settings.root).keys(),
  ]);
  const folder = rootURL.replace(/[^/]$/, '$&/') + WORKERS_PATH;
  return [...names]
    .map((name) => {
      const url = escapeAttribute(`${folder}/${name}.js`);
      return `<meta name="web-worker:${escapeAttribute(name)}" content="${url}">`;
    })
    .join('\n');
}

module.exports = { workerUrlTags };
