'use strict';

const fs = require('node:fs');
const path = require('node:path');

const ENTRY = 'ember-vector-data-view/vite';
const IMPORT = `import { vectorDataView } from '${ENTRY}';`;

/** @param {string} root @returns {string | undefined} The name of the app's Vite config. */
const viteConfigOf = (root) =>
  ['mjs', 'js', 'mts', 'ts']
    .map((extension) => `vite.config.${extension}`)
    .find((name) => fs.existsSync(path.join(root, name)));

/**
 * Adds the plugin to a Vite app's config, unless it is there.
 * @param {string} root
 * @returns {string | undefined} What it did, or what the user must do.
 */
function addVitePlugin(root) {
  const name = viteConfigOf(root);
  if (!name) return;
  const file = path.join(root, name);
  const text = fs.readFileSync(file, 'utf8');
  if (text.includes(ENTRY)) return;
  const emberImport = /^(import [^;]* from ['"]@embroider\/vite['"];?)(\r?\n)/m;
  const emberPlugin = /^([ \t]*)ember\(\),(\r?\n)/m;
  if (!emberImport.test(text) || !emberPlugin.test(text)) {
    return `Add vectorDataView() to the plugins in ${name}, after this import: ${IMPORT}`;
  }
  fs.writeFileSync(
    file,
    text
      .replace(emberImport, `$&${IMPORT}$2`)
      .replace(emberPlugin, '$&$1vectorDataView(),$2'),
  );
  return `Added vectorDataView() to ${name}. It serves empty tiles, reloads changed workers and fingerprints built ones.`;
}

module.exports = { addVitePlugin, viteConfigOf };
