// Runs the tests in Node, in Chromium and, where it is installed, the workers' in Firefox.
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

const totals = { pass: 0, fail: 0 };
/** @type {string[]} */
const leftOut = [];

/**
 * Runs Node on these arguments, and adds up the TAP summary that it prints.
 * @param {string[]} args
 */
async function run(args) {
  const failedBefore = totals.fail;
  const child = spawn(process.execPath, args, {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  createInterface({ input: child.stdout }).on('line', (line) => {
    console.log(line);
    const [, kind, count] = /^# (pass|fail) +(\d+)$/.exec(line) ?? [];
    if (kind === 'pass' || kind === 'fail') totals[kind] += Number(count);
    const [, name, reason] = /^ *ok \d+ - (.+) # SKIP (.+)$/.exec(line) ?? [];
    if (name) leftOut.push(`Left out ${name}: ${reason}.`);
  });
  const [status] = await once(child, 'close');
  if (status !== 0 && totals.fail === failedBefore) totals.fail++;
}

const nodeTests = readdirSync('tests', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.test.mjs'))
  .map((file) => `tests/${file}`);
// Node would leave one core idle, which is half of a small machine.
const concurrency = `--test-concurrency=${availableParallelism()}`;
await run([
  '--import',
  'tsx',
  '--test',
  '--test-reporter=tap',
  concurrency,
  ...nodeTests,
]);

await run([EMBER, 'build', '--environment=test', `--output-path=${BUILD}`]);
const emberTest = [EMBER, 'test', `--path=${BUILD}`, '--test-port=0'];
await Promise.all(
  Array.from({ length: SHARDS }, (_, shard) =>
    run([...emberTest, `--query=shard=${shard}&shards=${SHARDS}`]),
  ),
);
if (findOnPath(['firefox-esr', 'firefox']))
  await run([...emberTest, '--launch=Firefox', `--filter=${WORKER_TESTS}`]);
else
  console.log(
    'Firefox is not on PATH, so the workers were tested in Chromium only.',
  );

for (const sentence of leftOut) console.log(sentence);
console.log(`${totals.pass} passed, ${totals.fail} failed`);
process.exitCode = totals.fail > 0 ? 1 : 0;
