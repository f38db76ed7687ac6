'use strict';

const { refusal } = require('../refusal');
const { viteConfigOf } = require('../vite/config');

/**
 * @typedef {object} Engine
 * @property {'maplibre-gl' | 'mapbox-gl'} name
 * @property {number} major
 * @property {{ name: string, target: string }[]} packages What the app must add for the dashboard.
 */

/** @param {string} root @param {string} name @returns {number} The major version that is installed. */
function majorOf(root, name) {
  try {
    const manifest = require.resolve(`${name}/package.json`, { paths: [root] });
    return parseInt(require(manifest).version);
  } catch {
    throw refusal(
      `${name} is in package.json, but not installed. Install the app's packages first.`,
    );
  }
}

/**
 * The map engine that the app has, or else MapLibre.
 * @param {import('../settings').Project} project
 * @param {boolean} isArchive Whether the tiles are in a PMTiles archive.
 * @returns {Engine}
 */
function engineFor(project, isArchive) {
  const has = (/** @type {string} */ name) => name in project.dependencies();
  const isVite = Boolean(viteConfigOf(project.root));
  const name =
    has('mapbox-gl') && !has('maplibre-gl') ? 'mapbox-gl' : 'maplibre-gl';
  // Version 6 has its worker in a file apart, which only Vite can be asked to ship.
  const major = has(name) ? majorOf(project.root, name) : isVite ? 6 : 5;
  if (name === 'maplibre-gl' && major >= 6 && !isVite) {
    throw refusal(
      "A classic build does not ship MapLibre 6's worker. Install maplibre-gl@5, or make the map yourself, as the manual's page on installing shows.",
    );
  }
  if (name === 'mapbox-gl' && isArchive) {
    throw refusal(
      'The generated map reads an archive only with MapLibre. Pack again without --pmtiles.',
    );
  }
  const wanted = [
    { name, target: `^${major}` },
    { name: 'ember-modifier', target: '^4' },
    ...(isVite ? [] : [{ name: 'ember-template-imports', target: '^4' }]),
    ...(isArchive ? [{ name: 'pmtiles', target: '^4' }] : []),
  ];
  return { name, major, packages: wanted.filter((each) => !has(each.name)) };
}

module.exports = { engineFor };
