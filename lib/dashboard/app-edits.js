'use strict';

const fs = require('node:fs');
const path = require('node:path');

const ROUTERS = ['app/router.ts', 'app/router.js'];
const STYLESHEETS = ['css', 'scss', 'less'].map(
  (end) => `app/styles/app.${end}`,
);
const TESTEM_CONFIGS = ['testem.cjs', 'testem.js'];
const LAYOUT = path.join(__dirname, 'layout.css');

/**
 * @param {string} root
 * @param {string[]} names The first of these that exists is edited.
 * @param {(text: string) => string} change
 * @returns {string | undefined} The file, if it has changed.
 */
function edit(root, names, change) {
  const name = names.find((each) => fs.existsSync(path.join(root, each)));
  if (!name) return undefined;
  const text = fs.readFileSync(path.join(root, name), 'utf8');
  const changed = change(text);
  if (changed === text) return undefined;
  fs.writeFileSync(path.join(root, name), changed);
  return name;
}

/** @param {string} root @param {string} route @returns {string} What it did, or what to check. */
function addRoute(root, route) {
  const line = `this.route('${route}');`;
  const file = edit(root, ROUTERS, (text) =>
    new RegExp(`route\\(['"]${route}['"]`).test(text)
      ? text
      : text.replace(
          /^(Router\.map\(function ?\(\) \{)(\}\))?/m,
          (_, start, end) => `${start}\n  ${line}${end ? `\n${end}` : ''}`,
        ),
  );
  return file
    ? `Added the route to ${file}.`
    : `See that your router has ${line}`;
}

/** @param {string} root @param {string} route */
function removeRoute(root, route) {
  edit(root, ROUTERS, (text) =>
    text
      .replace(new RegExp(`\\r?\\n *this\\.route\\('${route}'\\);`), '')
      .replace(/^(Router\.map\(function ?\(\) \{)\s+(?=\}\))/m, '$1'),
  );
}

/** @param {string} root @returns {string} What it did, or what to do. */
function addLayout(root) {
  const layout = fs.readFileSync(LAYOUT, 'utf8');
  let isThere = false;
  const file = edit(root, STYLESHEETS, (text) => {
    isThere = text.includes('.map-dashboard');
    return isThere ? text : `${text.trimEnd()}\n\n${layout}`;
  });
  if (file) return `Added the layout to ${file}.`;
  return isThere
    ? 'The app has the layout already.'
    : `Copy the rules of ${path.relative(root, LAYOUT)} into your styles.`;
}

/**
 * A new app's tests forbid drawing in software, so a map fails wherever there is no GPU.
 * @param {string} root @returns {string | undefined} What it did, if anything.
 */
function allowWebGlInTests(root) {
  const file = edit(root, TESTEM_CONFIGS, (text) =>
    text.replace(
      '--disable-software-rasterizer',
      '--enable-unsafe-swiftshader',
    ),
  );
  return file && `Let the tests draw a map without a GPU, in ${file}.`;
}

module.exports = { addLayout, addRoute, allowWebGlInTests, removeRoute };
