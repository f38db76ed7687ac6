// The public names that the compiler cannot see; public-names.check.mts has the rest.
// Add names, and never remove them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root, run } from '../cli/helpers.mjs';

const ENTRY_POINTS =
  '. ./core ./worker ./test-support ./services/* ./package.json';
const FLAGS = {
  pack: `--out --id --table-id --levels --values --columns --keep --lon --lat
    --object --layer --minzoom --maxzoom --base-url --labels --attribution
    --empty-tiles --encoding --decimal --dates --missing`,
  inspect: '--id',
  preview: '--port',
};

const missing = (list, found) =>
  list.split(/\s+/).filter((name) => !found.includes(name));

/** The commands and flags that a page of help defines. */
async function namesInHelp(command = '') {
  const { stdout } = await run(root, `${command} --help`);
  return stdout.match(/(?<=^ {2}(-\w, )?)[\w-]+/gm);
}

test('the package keeps its entry points and its program', () => {
  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json')));
  assert.deepEqual(missing(ENTRY_POINTS, Object.keys(exports)), []);
  assert.deepEqual(missing('vector-data-view', Object.keys(bin)), []);
});

test('it keeps its queues and its Vite plugin', async () => {
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json')));
  assert.deepEqual(missing('./queue ./vite', Object.keys(exports)), []);
  assert.deepEqual(missing('--queue --redis', await namesInHelp('work')), []);
});

test('the command line keeps its commands', async () => {
  const commands = Object.keys(FLAGS).join(' ');
  assert.deepEqual(missing(commands, await namesInHelp()), []);
});

test('pack keeps the flags of layouts, measures, workbooks and events', async () => {
  const flags = `--layout --in-tiles --pmtiles --measures --sheet --transpose
    --where --aggregate --count --bucket --max-tiles --trailing-minus --null-island`;
  assert.deepEqual(missing(flags, await namesInHelp('pack')), []);
});

for (const [command, flags] of Object.entries(FLAGS)) {
  test(`${command} keeps its flags`, async () => {
    assert.deepEqual(missing(flags, await namesInHelp(command)), []);
  });
}
