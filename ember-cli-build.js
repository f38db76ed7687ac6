'use strict';

const path = require('node:path');
const { Funnel } = require('broccoli-funnel');
const EmberAddon = require('ember-cli/lib/broccoli/ember-addon');

module.exports = function (defaults) {
  const app = new EmberAddon(defaults, {
    'ember-cli-babel': { enableTypeScriptTransform: true },
    // Webpack has minified these already, and a second pass takes a minute.
    'ember-cli-terser': { exclude: ['assets/chunk.*.js'] },
    babel: {
      plugins: [
        require.resolve('ember-concurrency/async-arrow-task-transform'),
        require.resolve('ember-auto-import/babel-plugin'),
      ],
    },
    autoImport: {
      // Transpiling breaks the worker that Mapbox builds from its own source text.
      skipBabel: [
        'mapbox-gl',
        'maplibre-gl',
        'axe-core',
        'qunit',
        'fast-check',
      ].map((name) => ({ package: name, semverRange: '*' })),
      webpack: {
        devtool: false,
        module: {
          // MapLibre works out its worker's URL at run time: there is nothing for webpack to bundle.
          rules: [{ test: /maplibre-gl\.mjs$/, parser: { url: false } }],
        },
      },
    },
  });

  app.import('node_modules/mapbox-gl/dist/mapbox-gl.css');
  app.import('node_modules/maplibre-gl/dist/maplibre-gl.css');

  const maplibreWorker = new Funnel(
    path.join(__dirname, 'node_modules/maplibre-gl/dist'),
    {
      files: ['maplibre-gl-worker.mjs'],
      destDir: 'assets',
    },
  );

  // The tests load the engines' other versions as plain scripts. Mapbox GL 3 needs an account.
  const otherVersions = [
    'maplibre-gl-v3',
    'maplibre-gl-v4',
    'maplibre-gl-v5',
    ...(process.env.MAPBOX_TOKEN ? ['mapbox-gl-v3'] : []),
  ].map(
    (name) =>
      new Funnel(path.join(__dirname, 'node_modules', name, 'dist'), {
        files: [name.replace(/-v\d+$/, '.js')],
        destDir: `assets/${name}`,
      }),
  );

  return app.toTree([maplibreWorker, ...(app.tests ? otherVersions : [])]);
};
