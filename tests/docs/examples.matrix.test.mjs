import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { PAGES } from './pages.mjs';

const FOLDER = 'tmp/doc-examples';

/** A block that starts with a path in a comment is written there, so that the page's others can import it. */
function writeExamples(page) {
  const blocks = [
    ...readFileSync(page, 'utf8').matchAll(/^```(ts|gts|js)\n(.*?)^```/gms),
  ];
  return blocks.map(([, language, code], i) => {
    const [, path = `example-${i + 1}.${language}`] =
      /^\/\/ ([\w/.-]+\.(?:g?ts|js))\n/.exec(code) ?? [];
    const file = join(FOLDER, page, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, code);
    return file;
  });
}

test('every example in the docs type-checks', () => {
  rmSync(FOLDER, { recursive: true, force: true });
  assert.ok(PAGES.flatMap(writeExamples).length > 10);
  const config = {
    extends: '../../tsconfig.json',
    compilerOptions: { moduleDetection: 'force', declaration: false },
    include: ['.', '../../types'],
  };
  writeFileSync(`${FOLDER}/tsconfig.json`, JSON.stringify(config));
  // What Vite's own types would declare.
  writeFileSync(
    `${FOLDER}/vite.d.ts`,
    `declare module '*.css';
    declare module '*?worker&url' { const url: string; export default url; }`,
  );
  const { status, stdout } = spawnSync(`npx ember-tsc --project ${FOLDER}`, {
    encoding: 'utf8',
    shell: true,
  });
  assert.equal(status, 0, stdout);
});
