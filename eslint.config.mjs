import js from '@eslint/js';
import ember from 'eslint-plugin-ember/recommended';
import qunit from 'eslint-plugin-qunit';
import globals from 'globals';
import ts from 'typescript-eslint';

const EMBER = {
  regex:
    '^(@ember/|@glimmer/|@embroider/|ember-(?!vector-data-view/(core|queue|worker)$))',
  message: 'Only the Ember surface imports Ember.',
};
const SURFACE = {
  regex: '^\\..*/(services|components|ember)/',
  message: 'Imports run one way: Ember surface, data-view, workers.',
};
const MAP_ENGINES = {
  regex: '^(mapbox-gl|maplibre-gl)',
  message: 'No source imports a map engine: it is handed a map.',
};
const DATA_VIEW = {
  regex: '^\\..*/(data-view|model)/',
  message: 'Workers know nothing of maps.',
};
const OFF_PAGE = {
  regex: '^\\..*/(data-worker|cli)/',
  message: 'All of addon/ ships to the page; reach the data worker by message.',
};
const NODE_ONLY = {
  regex: '^(\\..*/queue(/|$)|ember-vector-data-view/queue|bullmq|ioredis)',
  message: 'All of addon/ ships to the page, and queues run only in Node.',
};
const PAGE_ONLY = {
  regex: '/addon/(?!model/|worker$)',
  message: 'The data worker imports only the model and `expose`.',
};
const OUTSIDE_MODEL = {
  regex: '^(?!\\./)',
  message: 'Both threads load the model, so it imports only itself.',
};
const PRIVATE_MEMBERS = {
  selector:
    'MemberExpression > Identifier.property[name=/^(_|latest(RawTileData|FeatureIndex)$|(tileID|tileManagers|sourceCaches|buckets|programConfigurations)$)/]',
  message: "The map's private members belong in map/internals.",
};

const forbid = (files, ...patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default ts.config(
  {
    ignores: [
      'dist/',
      'tmp/',
      'addon/workers/**/embedded-*.ts',
      'bundles/',
      'declarations/',
      'blueprints/*/files/',
      'public/assets/web-workers/{runtime,vector-data-view}.js',
    ],
  },
  { linterOptions: { reportUnusedDisableDirectives: 'error' } },
  js.configs.recommended,
  ember.configs.base,
  ember.configs.gjs,
  {
    languageOptions: {
      globals: { ...globals.browser, ...globals.worker, ...globals.node },
    },
  },
  {
    // Decorators in plain JavaScript need a parser that knows them.
    files: ['tests/**/*.{js,gjs}'],
    languageOptions: { parser: ember.parser },
  },
  {
    files: [
      '{addon,addon-test-support,cli,data-worker,queue,types}/**/*.{ts,gts}',
      'tests/dummy/{app,workers}/**/*.{ts,gts}',
    ],
    extends: [...ts.configs.recommendedTypeChecked, ember.configs.gts],
    languageOptions: {
      parser: ember.parser,
      parserOptions: {
        projectService: true,
        tsconfigRootDir: import.meta.dirname,
      },
    },
  },
  {
    files: ['{tests,bench}/**/*.{ts,gts,mts}'],
    ignores: ['tests/dummy/{app,workers}/**'],
    extends: [...ts.configs.recommended, ember.configs.gts],
    languageOptions: { parser: ember.parser },
  },
  {
    files: ['tests/**/*-test.{js,gjs}'],
    plugins: { qunit },
    rules: {
      ...qunit.configs.recommended.rules,
      'qunit/require-expect': 'off',
    },
  },
  {
    // Not an Ember class: its `destroy` is its own.
    files: ['addon/data-view/view.ts'],
    rules: { 'ember/classic-decorator-hooks': 'off' },
  },
  forbid(
    ['addon/**', 'addon-test-support/**'],
    MAP_ENGINES,
    OFF_PAGE,
    NODE_ONLY,
  ),
  forbid(
    ['addon/data-view/**', 'addon/core.ts'],
    MAP_ENGINES,
    OFF_PAGE,
    NODE_ONLY,
    EMBER,
    SURFACE,
  ),
  forbid(
    ['addon/workers/**', 'addon/worker.ts'],
    MAP_ENGINES,
    OFF_PAGE,
    NODE_ONLY,
    EMBER,
    SURFACE,
    DATA_VIEW,
  ),
  forbid(['queue/**'], MAP_ENGINES, EMBER, SURFACE, DATA_VIEW),
  forbid(['cli/**'], MAP_ENGINES, EMBER, SURFACE),
  forbid(['data-worker/**'], MAP_ENGINES, EMBER, SURFACE, PAGE_ONLY),
  forbid(['addon/model/**'], OUTSIDE_MODEL),
  {
    files: ['addon/{data-view,ember,components}/**'],
    ignores: ['addon/data-view/map/internals/**', 'addon/ember/workers/**'],
    rules: { 'no-restricted-syntax': ['error', PRIVATE_MEMBERS] },
  },
  {
    files: ['data-worker/**'],
    rules: {
      // Its enums name bytes and bit patterns, which are compared with numbers.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
      'no-restricted-globals': [
        'error',
        'window',
        'document',
        'requestAnimationFrame',
      ],
    },
  },
);
