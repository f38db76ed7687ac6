'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { workersFolder } = require('./settings');
const { addVitePlugin } = require('./vite/config');

/** @typedef {import('./settings').Project} Project */

/**
 * The build watches this folder only if it exists when the build starts.
 * @param {string} root
 * @param {string} folder
 * @returns {string | undefined}
 */
function createFolder(root, folder) {
  if (fs.existsSync(path.join(root, folder))) return;
  fs.mkdirSync(path.join(root, folder), { recursive: true });
  fs.writeFileSync(path.join(root, folder, '.gitkeep'), '');
  return `Created ${folder}/, where each .ts or .js file becomes a worker.`;
}

/**
 * Edits the text, because parsing it would lose the comments.
 * @param {string} root
 * @param {string} folder
 * @returns {string | undefined}
 */
function includeInTypeCheck(root, folder) {
  const file = path.join(root, 'tsconfig.json');
  if (!fs.existsSync(file)) return;
  const text = fs.readFileSync(file, 'utf8');
  const include = /^(\s*\{?\s*"include"\s*:\s*\[)(\s*)("[^\]]*)/m;
  const [, opening, space, entries] = include.exec(text) ?? [];
  if (!entries || new RegExp(`"(\\./)?${folder}["/]`).test(entries)) return;
  const added = `${opening}${space}"${folder}",${space || ' '}${entries}`;
  fs.writeFileSync(
    file,
    text.replace(include, () => added),
  );
  return `Added "${folder}" to "include" in tsconfig.json.`;
}

/**
 * Sets an app up after `ember install`. Steps that are already done are skipped.
 * @param {Project} project
 * @returns {string[]} What it did, and what the user may do next.
 */
function setUpApp(project) {
  const folder = workersFolder(project);
  const has = (/** @type {string} */ name) => name in project.dependencies();
  const lines = [
    createFolder(project.root, folder),
    includeInTypeCheck(project.root, folder),
    addVitePlugin(project.root),
    'Next: "ember generate worker math" writes a worker and its test.',
    !has('maplibre-gl') &&
      !has('mapbox-gl') &&
      '"ember generate map-dashboard" writes a page for the data view, and adds maplibre-gl. To leave the view out, give ' +
        "EmberApp the option 'ember-vector-data-view': { dataView: false }.",
    has('ember-web-workers') &&
      'Remove ember-web-workers: it also provides the "worker" service, and your workers run here unchanged.',
  ];
  return lines.filter((line) => typeof line === 'string');
}

module.exports = { setUpApp };
