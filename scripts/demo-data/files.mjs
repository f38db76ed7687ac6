import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** @param {string} name @returns {string} The path of a file of vega-datasets. */
export const dataset = (name) =>
  join(root, 'node_modules/vega-datasets/data', name);

/** @param {string} name @returns {Record<string, string>[]} */
export const readDataset = (name) =>
  parse(readFileSync(dataset(name)), { columns: true });

/** @param {unknown[][]} rows @returns {string} */
export const toCsv = (rows) =>
  rows
    .map((row) =>
      row.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(),
    )
    .join('\n');

/**
 * Writes `files` into `scratch`, and runs `pack` there.
 *
 * @param {string} scratch
 * @param {Record<string, string>} files Contents by name.
 * @param {string[]} args
 */
export function pack(scratch, files, args) {
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(scratch, name), content);
  }
  const bin = join(root, 'bin/vector-data-view.mjs');
  // With empty tiles, the sea leaves no 404 in the browser's console.
  const report = execFileSync(
    process.execPath,
    [bin, 'pack', ...args, '--empty-tiles'],
    {
      cwd: scratch,
      encoding: 'utf8',
    },
  );
  console.log(report.split('\nSee it:')[0]);
}
