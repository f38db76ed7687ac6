// Installs the addon into newly generated apps, builds them and drives them in Chromium.
// Usage: npm run test:apps -- [SUITE…]. Set APPS_DIR to keep the apps for the next run.
import { describe } from 'node:test';
import * as classic from './suites/classic.mjs';
import * as git from './suites/git.mjs';
import * as oldest from './suites/oldest.mjs';
import * as packaged from './suites/package.mjs';
import * as pnpm from './suites/pnpm.mjs';
import * as vite from './suites/vite.mjs';

// The longest come first, so that no core idles at the end.
const suites = { classic, oldest, vite, pnpm, git, package: packaged };
const all = Object.keys(suites);
const named = process.argv.slice(2);

const unknown = named.find((name) => !all.includes(name));
if (unknown) {
  console.error(
    `There is no suite "${unknown}". The suites are: ${all.join(', ')}.`,
  );
  process.exit(1);
}

// One more than two cores can run, since an install often waits for the registry.
describe('real apps', { concurrency: 3 }, () => {
  for (const name of named.length > 0 ? named : all)
    describe(suites[name].title, { concurrency: 1 }, suites[name].suite);
});
