import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Bundles each entry to `<name>.js` in a folder that lasts as long as the process. */
export function bundleToFolder(entryPoints, options) {
  const outdir = mkdtempSync(join(tmpdir(), 'typed-workers-'));
  process.on('exit', () => rmSync(outdir, { recursive: true }));
  buildSync({
    absWorkingDir: root,
    entryPoints,
    outdir,
    bundle: true,
    target: 'es2022',
    alias: { 'ember-vector-data-view': './addon' },
    ...options,
  });
  return outdir;
}

/** Children run bundles and use no network, so they need not load a compiler or certificates. */
export function startChildrenQuickly() {
  process.execArgv = [];
  delete process.env.NODE_EXTRA_CA_CERTS;
}
