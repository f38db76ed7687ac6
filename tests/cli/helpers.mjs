import assert from 'node:assert/strict';
import { exec, execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { runInResident } from './resident.mjs';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const bin = join(root, 'bin/vector-data-view.mjs');

const scratch = fs.mkdtempSync(join(tmpdir(), 'pack-test-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

/** Writes files by name into a folder, a new one by default. What is not text or bytes becomes JSON. */
export function folderWith(
  files,
  folder = fs.mkdtempSync(join(scratch, 'case-')),
) {
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(
      join(folder, name),
      isRaw ? content : JSON.stringify(content),
    );
  }
  return folder;
}

const wordsOf = (args) =>
  Array.isArray(args) ? args : args.split(' ').filter(Boolean);

/** Runs the built command line. A string of arguments is split at spaces. */
export function run(cwd, args) {
  const words = wordsOf(args);
  // The other commands leave servers and listeners behind them.
  return ['pack', 'inspect'].includes(words[0])
    ? runInResident(cwd, words)
    : runAlone(cwd, words);
}

/** The same in new processes, as a user runs it. */
export function runAlone(cwd, args, env = {}) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [bin, ...wordsOf(args)],
      { cwd, env: { ...process.env, ...env } },
      (error, stdout, stderr) =>
        resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

/** Runs a command as a person would paste it into a shell. */
export function paste(cwd, command) {
  const line = command.replace('npx vector-data-view', `node '${bin}'`);
  return new Promise((resolve) => {
    exec(line, { cwd }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

export const feature = (properties, type, coordinates) => ({
  type: 'Feature',
  properties,
  geometry: type ? { type, coordinates } : null,
});

export const collection = (...features) => ({
  type: 'FeatureCollection',
  features,
});

export const ring = (x, y, width, height = width) => [
  [x, y],
  [x + width, y],
  [x + width, y + height],
  [x, y + height],
  [x, y],
];

/** A row of squares whose property `key` takes these values. */
export const squares = (...keys) =>
  collection(
    ...keys.map((key, i) => feature({ key }, 'Polygon', [ring(i * 3, 10, 2)])),
  );

/** Every feature of every tile of a zoom, as a standard decoder reads it. */
export function featuresAt(out, z) {
  const files = fs.readdirSync(join(out, `${z}`), { recursive: true });
  return files
    .filter((file) => file.endsWith('.pbf'))
    .flatMap((file) => {
      const [x, y] = file.match(/\d+/g).map(Number);
      const bytes = fs.readFileSync(join(out, `${z}`, file));
      const { layers } = new VectorTile(new PbfReader(bytes));
      delete layers.vector_data_view_stamp;
      return Object.values(layers).flatMap((layer) =>
        Array.from({ length: layer.length }, (_, i) =>
          Object.assign(layer.feature(i), { tile: [x, y, z] }),
        ),
      );
    });
}

export const manifestIn = (out) =>
  JSON.parse(fs.readFileSync(join(out, 'tiles.json')));

const packCommand = (args) => `pack --out out --id key --maxzoom 0 ${args}`;

/** Packs, by default with the id `key` at zoom 0. */
export async function packOnly(files, args) {
  const cwd = folderWith(files);
  const { status, stdout, stderr } = await run(cwd, packCommand(args));
  assert.equal(status, 0, stderr);
  const out = join(cwd, 'out');
  return { cwd, out, stdout, stderr, manifest: manifestIn(out) };
}

/** Packs a folder of tiles, and reads them back. */
export async function packed(files, args) {
  const result = await packOnly(files, args);
  const { out, manifest } = result;
  const properties = {};
  const data = {};
  for (const found of featuresAt(out, manifest.minzoom)) {
    const id = found.properties[manifest.vector_data_view.id];
    properties[id] = { ...found.properties };
    data[id] = found.properties.data;
  }
  return { ...result, properties, data };
}

/** Asserts that a run failed with one line that matches, and no stack. */
export function assertRefusal({ status, stderr }, message) {
  assert.equal(status, 1);
  assert.match(stderr, /^error: [^\n]+\n$/);
  assert.match(stderr, message);
}

export async function refused(files, args, message) {
  const cwd = folderWith(files);
  assertRefusal(await run(cwd, packCommand(args)), message);
  assert.equal(fs.existsSync(join(cwd, 'out')), false);
}

export const SALES = {
  's.json': squares('a', 'b', 'c'),
  't.csv': `key,year,item,sold,price,owner
a,2020,pears,1,0.1,Zoë
a,2019,pears,2,,Zoë
a,2020,apples,3,0.30000000000000004,Zoë
b,2019,apples,0,-1e-7,Bo
`,
};
export const SALES_ARGS = 's.json t.csv --levels year,item --values sold,price';
