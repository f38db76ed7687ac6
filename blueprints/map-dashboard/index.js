'use strict';

const {
  addLayout,
  addRoute,
  allowWebGlInTests,
  removeRoute,
} = require('../../lib/dashboard/app-edits');
const { engineFor } = require('../../lib/dashboard/engine');
const { readTileSet } = require('../../lib/dashboard/tile-set');
const { widgetsFor } = require('../../lib/dashboard/widgets');
const { refusal } = require('../../lib/refusal');
const { viteConfigOf } = require('../../lib/vite/config');

const LAYER_TYPES = { polygon: 'fill', line: 'line', point: 'circle' };
const PAINTS = {
  polygon: "'fill-outline-color': 'rgba(255, 255, 255, 0.3)'",
  line: "'line-width': 2",
  point: "'circle-radius': 4",
};

const literal = (text) =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/['<]/g, (c) => `\\x${c.charCodeAt(0).toString(16)}`)}'`;

module.exports = {
  description:
    'Generates a route with a map and widgets for a packed tile set.',
  shouldTransformTypeScript: true,

  availableOptions: [
    {
      name: 'tiles',
      type: String,
      description:
        'The folder under public/ that "vector-data-view pack" wrote.',
    },
  ],

  normalizeEntityName(name) {
    if (
      /^[a-z][\w-]*$/i.test(name ?? '') &&
      !/^(application|index|basic)$/.test(name)
    )
      return name;
    throw refusal(
      'Name the new route with letters, digits and dashes, as in "ember generate map-dashboard sales --tiles public/sales".',
    );
  },

  // A classic app may be too old for a route's template in a template tag.
  files() {
    const unused = viteConfigOf(this.project.root)
      ? /templates.*\.hbs$/
      : /templates.*\.g[jt]s$/;
    return this._super.files
      .apply(this, arguments)
      .filter((file) => !unused.test(file));
  },

  // For a JavaScript app, an older ember-cli drops each import that only a template uses.
  async removeTypes(extension, code) {
    const plain = await this._super.removeTypes.call(this, extension, code);
    const dropped = [...code.matchAll(/^import (?!type ).* from '(.+)';\n/gm)]
      .filter(([, from]) => !plain.replaceAll('"', "'").includes(`'${from}'`))
      .map(([line]) => line);
    return dropped.join('') + plain;
  },

  // Removing the files needs only their names, and the tiles may be gone by now.
  uninstall() {
    this.locals = () => ({});
    return this._super.uninstall.apply(this, arguments);
  },

  locals({ tiles }) {
    const tileSet = readTileSet(this.project.root, tiles);
    this.engine = engineFor(this.project, tileSet.isArchive);
    return {
      ...widgetsFor(tileSet),
      engine: this.engine,
      tileSet,
      literal,
      firstMembers: Object.entries(tileSet.start).map(
        ([name, first]) =>
          `${/^[a-z]\w*$/i.test(name) ? name : literal(name)}: ${literal(first)}`,
      ),
      layerType: LAYER_TYPES[tileSet.geometry],
      paint: PAINTS[tileSet.geometry],
    };
  },

  async afterInstall({ dryRun, entity }) {
    if (dryRun) return;
    const { root } = this.project;
    const route = routeOf(entity);
    const { name, major, packages } = this.engine;
    this.ui.writeLine(addRoute(root, route));
    this.ui.writeLine(addLayout(root));
    const tests = allowWebGlInTests(root);
    if (tests) this.ui.writeLine(tests);
    if (packages.length > 0) await this.addPackagesToProject(packages);
    if (name === 'mapbox-gl' && major > 1) {
      this.ui.writeLine(
        'This version of Mapbox GL needs your access token, as mapboxgl.accessToken.',
      );
    }
    this.ui.writeLine(`Start the app, and open /${route}.`);
  },

  // ember-cli 7.3 looks for its own tasks in the wrong package, and so could add no package.
  taskFor(name) {
    const { project, ui } = this;
    const Task = project.require(`ember-cli/lib/tasks/${name}`);
    return new Task({ ui, project });
  },

  afterUninstall({ dryRun, entity }) {
    if (dryRun) return;
    removeRoute(this.project.root, routeOf(entity));
    this.ui.writeLine(
      'The map-dashboard styles and the packages stay, since another page may use them.',
    );
  },
};

/** The name as ember-cli spells it in the files' names. */
function routeOf({ name }) {
  return name
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}
