'use strict';

module.exports = {
  entry: [
    'addon/{index,core,worker}.ts',
    'addon/services/*.ts',
    'app/**/*.js',
    'blueprints/*/index.js',
    'cli/{main,pack/job,preview/page/main}.ts',
    'data-worker/main.ts',
    '{queue,readers}/index.ts',
    'bench/**/*.mjs',
    'scripts/systems/{record-answers,write-catalogue}.mjs',
    'examples/*/page.mjs',
    '{ember-cli-build,testem}.js',
    'tests/**/*{-test.js,-test.gjs,.test.mjs,.check.mts}',
    'tests/{test-helper.js,soak/*.mjs,queue/programs/*.mjs}',
    'tests/dummy/{config,workers,public}/**/*.{js,ts}',
    'tests/dummy/app/{app,router}.ts',
    'tests/dummy/app/{controllers,routes,services,templates}/**/*.{ts,gts}',
  ],
  ignore: ['public/**'],
  // Only imports and exports matter here, so templates are left out.
  compilers: { gts: withoutTemplates, gjs: withoutTemplates },
  ignoreDependencies: [
    // Reached by path or as a command.
    'mapbox-gl-v3',
    'pnpm',
    'publint',
    'us-atlas',
    'vega-datasets',
    'workerpool',
    // They stand in for Node's own modules in the reader's bundle.
    'buffer',
    'string_decoder',
    // Types that come with the packages which use them.
    'broccoli-node-api',
    'topojson-specification',
  ],
  // The system's own: for the values benchmark's certificate, and for the queues' tests.
  ignoreBinaries: ['openssl', 'redis-server'],
  ignoreUnresolved: ['/bundles/core.mjs'],
};

function withoutTemplates(source) {
  return source.replace(/<template>.*?<\/template>/gs, '[0]');
}
