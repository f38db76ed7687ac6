import fs from 'node:fs';
import path from 'node:path';
import { run } from './commands.mjs';
import { checkout, PACKAGE, remove, workspace } from './workspace.mjs';

const ember = path.join(checkout, 'node_modules/.bin/ember');
const { devDependencies, overrides } = JSON.parse(
  fs.readFileSync(path.join(checkout, 'package.json')),
);
// With webpack 5.114, a classic production build dies at boot, whatever its addons.
const webpack = `webpack@${devDependencies.webpack}`;
const maplibre = `maplibre-gl@${devDependencies['maplibre-gl']}`;

const RECIPES = {
  'vite-app': {
    generator: [ember],
    flags: ['--typescript', '--no-warp-drive'],
    // Newer Volar crashes ember-tsc, in any app.
    edits: [['set', '--json', `overrides=${JSON.stringify(overrides)}`]],
    add: [maplibre],
  },
  'pnpm-app': {
    generator: [ember],
    flags: ['--pnpm', '--no-warp-drive'],
    manager: 'pnpm',
  },
  'classic-app': {
    generator: [ember],
    flags: [
      '-b',
      '@ember-tooling/classic-build-app-blueprint@6.12.0',
      '--no-ember-data',
    ],
    add: [webpack],
  },
  'old-app': {
    generator: ['npx', '--yes', 'ember-cli@5.12.0'],
    edits: [
      ['delete', 'devDependencies.ember-data', 'devDependencies.ember-fetch'],
    ],
    add: [webpack, 'ember-cli-fastboot@4.1.5'],
  },
};

const ownFiles = (folder) =>
  fs.readdirSync(folder).filter((file) => file !== 'node_modules');

function copyOwnFiles(from, to) {
  for (const file of ownFiles(from))
    fs.cpSync(path.join(from, file), path.join(to, file), { recursive: true });
}

async function generate(name, root) {
  const {
    generator,
    flags = [],
    edits = [],
    add = [],
    manager = 'npm',
  } = RECIPES[name];
  remove(root);
  await run(
    workspace,
    ...generator,
    'new',
    name,
    '--skip-git',
    '--skip-npm',
    '--no-welcome',
    ...flags,
  );
  // The Vite blueprint writes this even when told to leave its data library out.
  for (const end of ['ts', 'js'])
    remove(path.join(root, `app/services/store.${end}`));
  for (const words of edits) await run(root, 'npm', 'pkg', ...words);
  const adding = add.length > 0 ? ['--save-dev', '--save-exact', ...add] : [];
  await run(root, manager, 'install', ...adding);
}

/** A new app without the addon. In a kept workspace, the last one is put back as it was. */
export async function freshApp(name) {
  const root = path.join(workspace, name);
  const pristine = `${root}.pristine`;
  if (fs.existsSync(pristine)) {
    for (const file of ownFiles(root)) remove(path.join(root, file));
    for (const stale of [PACKAGE, '.embroider', '.vite'])
      remove(path.join(root, 'node_modules', stale));
    copyOwnFiles(pristine, root);
  } else {
    await generate(name, root);
    copyOwnFiles(root, pristine);
  }
  const npx = (...words) => run(root, 'npx', '--no', '--', ...words);
  return {
    root,
    npx,
    file: (file) => path.join(root, file),
    npm: (...words) => run(root, 'npm', ...words),
    install: (from) => npx('ember', 'install', `${PACKAGE}@${from}`),
  };
}
