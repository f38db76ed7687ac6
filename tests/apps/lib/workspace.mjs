import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { run } from './commands.mjs';

export const PACKAGE = 'ember-vector-data-view';
export const checkout = fileURLToPath(new URL('../../..', import.meta.url));

/** Outside the checkout, so that no app can lean on its packages. `APPS_DIR` keeps it for another run. */
export const workspace = process.env.APPS_DIR
  ? path.resolve(process.env.APPS_DIR)
  : fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'ember-apps-')));
fs.mkdirSync(workspace, { recursive: true });
if (!process.env.APPS_DIR) process.on('exit', () => remove(workspace));

export function remove(file) {
  fs.rmSync(file, { recursive: true, force: true, maxRetries: 3 });
}

function once(make) {
  let result;
  return () => (result ??= make());
}

/** What a clone would hold if everything were committed: nothing that is built. */
async function copySources(name) {
  const copy = path.join(workspace, name);
  remove(copy);
  const listed = await run(
    checkout,
    'git',
    'ls-files',
    '-coz',
    '--exclude-standard',
  );
  for (const file of listed.split('\0')) {
    const source = path.join(checkout, file);
    if (file && fs.existsSync(source)) fs.cpSync(source, path.join(copy, file));
  }
  return copy;
}

/** Resolves to the path of what `npm pack` makes. */
export const tarball = once(async () => {
  const copy = await copySources('to-pack');
  fs.symlinkSync(
    path.join(checkout, 'node_modules'),
    path.join(copy, 'node_modules'),
  );
  await run(copy, 'npm', 'pack');
  return path.join(
    copy,
    fs.readdirSync(copy).find((file) => file.endsWith('.tgz')),
  );
});

/** Resolves to the URL of a local git repository of the sources. */
export const gitUrl = once(async () => {
  const copy = await copySources('repository');
  const git = (...words) =>
    run(
      copy,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      '-c',
      'commit.gpgsign=false',
      ...words,
    );
  await git('init');
  await git('add', '--all');
  await git('commit', '--no-verify', '--message', 'Sources');
  return `git+${pathToFileURL(copy)}`;
});
