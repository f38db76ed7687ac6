// Imports run one way. Those of types count too, which bundlers and knip pass over.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';

const root = new URL('../../', import.meta.url);
const SOURCES = [
  'addon',
  'addon-test-support',
  'cli',
  'data-worker',
  'lib',
  'queue',
  'readers',
];
const ENDINGS = ['', '.ts', '.gts', '.js', '/index.ts'];

const files = SOURCES.flatMap((folder) =>
  readdirSync(new URL(folder, root), { recursive: true })
    .map((file) => `${folder}/${file.replaceAll(sep, '/')}`)
    .filter((file) => /\.(g?ts|m?js)$/.test(file)),
);

/** Each import of one source file by another, as `[importer, imported]`. */
const imports = files.flatMap((file) =>
  ts
    .preProcessFile(readFileSync(new URL(file, root), 'utf8'), true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .flatMap(({ fileName }) => {
      const stem = posix.join(posix.dirname(file), fileName);
      const ending = ENDINGS.find((one) => files.includes(stem + one));
      return ending === undefined ? [] : [[file, stem + ending]];
    }),
);

/** The two neighbouring folders that an import crosses between, if it does. */
function foldersOf(pair) {
  const [from, to] = pair.map((file) => file.split('/').slice(0, -1));
  const depth = from.findIndex((name, i) => name !== to[i]);
  if (depth < 0 || depth >= to.length) return [];
  return [[from, to].map((names) => names.slice(0, depth + 1).join('/'))];
}

/** At least one circle through each tangle of these edges. */
function circlesIn(edges) {
  const circles = new Set();
  const seen = new Set();
  function visit(node, path) {
    if (path.includes(node))
      circles.add([...path.slice(path.indexOf(node)), node].join(' → '));
    if (seen.has(node)) return;
    seen.add(node);
    for (const [from, to] of edges)
      if (from === node) visit(to, [...path, node]);
  }
  for (const [from] of edges) visit(from, []);
  return [...circles];
}

test('no files import each other in a circle', () => {
  assert.ok(imports.length > files.length, 'The imports were not found.');
  assert.deepEqual(circlesIn(imports), []);
});

test('no folders import each other in a circle', () => {
  assert.deepEqual(circlesIn(imports.flatMap(foldersOf)), []);
});
