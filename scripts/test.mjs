// Runs the tests, in Node and in browsers. With `matrix`, it runs those that
// are otherwise left out: `*.matrix.test.mjs`, the browser's matrix, and Firefox.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { createInterface } from 'node:readline';
import { findOnPath } from './chromium.js';

const EMBER = 'node_modules/ember-cli/bin/ember';
const BUILD = 'tmp/test-build';
// ember-cli lowercases a filter.
const WORKER_TESTS = '/^(typed workers|pools|worker service) /i';

/** One browser spends much of its time waiting for frames, so the tests are shared among several. */
const SHARDS = Math.min(availableParallelism(), 4);

const isMatrix = process.argv[2] === 'matrix';
const totals = { pass: 0, fail: 0 };
/** @type {string[]} Said at the end, since the runs' lines are interleaved. */
const remarks = [];

// No test leaves loopback, and loading these doubles the start of every process.
delete process.env.NODE_EXTRA_CA_CERTS;

/**
 * Runs Node on these arguments, and adds up the TAP summary that it prints.
 * @param {string} title
 * @param {string[]} args
 * @returns {Promise<boolean>} Whether it succeeded.
 */
async function run(title, args) {
  const counts = { pass: 0, fail: 0 };
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  createInterface({ input: child.stdout }).on('line', (line) => {
    console.log(line);
    const [, kind, count] = /^# (pass|fail) +(\d+)$/.exec(line) ?? [];
    if (kind === 'pass' || kind === 'fail') counts[kind] = Number(count);
    const [, name, reason] = /^ *ok \d+ - (.+) # SKIP (.+)$/.exec(line) ?? [];
    if (name) remarks.push(`Left out ${name}: ${reason}.`);
    const [, failure] = /^ *not ok \d+ (?:- )?(.+)$/.exec(line) ?? [];
    if (failure) remarks.push(`Failed: ${failure}`);
  });
  const [status] = await once(child, 'close');
  totals.pass += counts.pass;
  totals.fail += counts.fail || (status === 0 ? 0 : 1);
  const end = status === 0 ? 'done' : 'failed';
  remarks.push(`${title}: ${end} at ${Math.round(process.uptime())} s.`);
  return status === 0;
}

function testInNode() {
  const files = readdirSync('tests', { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.test.mjs'))
    .filter((file) => file.endsWith('.matrix.test.mjs') === isMatrix)
    .map((file) => `tests/${file}`);
  return run('Node', [
    `--import=${import.meta.resolve('../tests/helpers/typescript.mjs')}`,
    '--test',
    '--test-reporter=tap',
    // Node would leave one core idle, which is half of a small machine.
    `--test-concurrency=${availableParallelism()}`,
    ...files,
  ]);
}

async function testInBrowsers() {
  const build = ['build', '--environment=test', `--output-path=${BUILD}`];
  if (!(await run('The build', [EMBER, ...build]))) return;

  const emberTest = [EMBER, 'test', `--path=${BUILD}`, '--test-port=0'];
  const query = `--query=${isMatrix ? 'matrix=1&' : ''}`;
  const runs = Array.from({ length: SHARDS }, (_, shard) =>
    run(`Chromium ${shard + 1} of ${SHARDS}`, [
      ...emberTest,
      `${query}shard=${shard}&shards=${SHARDS}`,
    ]),
  );
  if (isMatrix) {
    // Firefox takes the core of the first to end.
    await Promise.race(runs);
    const flags = ['--launch=Firefox', `--filter=${WORKER_TESTS}`];
    if (findOnPath(['firefox-esr', 'firefox']))
      await run('Firefox', [...emberTest, ...flags]);
    else remarks.push('Left out the workers in Firefox: it is not on PATH.');
  }
  await Promise.all(runs);
}

await Promise.all([testInNode(), testInBrowsers()]);

for (const sentence of remarks) console.log(sentence);
console.log(`${totals.pass} passed, ${totals.fail} failed`);
process.exitCode = totals.fail > 0 ? 1 : 0;
