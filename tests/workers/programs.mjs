import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { bundleToFolder, startChildrenQuickly } from './bundle.mjs';

startChildrenQuickly();

/** Holds workers.mjs, worker.mjs and toolbox.mjs, as an installed package would. */
export const folder = bundleToFolder(
  {
    workers: 'addon/workers/index.ts',
    worker: 'addon/worker.ts',
    toolbox: 'tests/dummy/workers/toolbox.js',
  },
  { format: 'esm', outExtension: { '.js': '.mjs' } },
);

export function write(name, text) {
  writeFileSync(`${folder}/${name}`, text);
  return `${folder}/${name}`;
}

/** Runs a module that has `createPool` and `spawn`, and resolves to its output. */
export function runProgram(text, { isEvaluated = false } = {}) {
  const program = `import { createPool, spawn } from './workers.mjs';\n${text}`;
  const words = isEvaluated
    ? ['--input-type=module', '--eval', program]
    : [write('main.mjs', program)];
  return promisify(execFile)(process.execPath, words, {
    cwd: folder,
    timeout: 60_000,
  });
}
