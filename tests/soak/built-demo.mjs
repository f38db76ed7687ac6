import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { serveFolders } from '../apps/lib/browser.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const BUILD_TIMEOUT_MS = 10 * 60_000;

function build(folder) {
  for (const args of [
    ['scripts/build-workers.mjs'],
    ['scripts/build-demo-data.mjs'],
    [
      'node_modules/ember-cli/bin/ember',
      'build',
      '--environment=production',
      `--output-path=${folder}`,
    ],
  ]) {
    execFileSync(process.execPath, args, {
      cwd: root,
      timeout: BUILD_TIMEOUT_MS,
    });
  }
}

/** Serves the demo on loopback and calls `use(origin)`. Without `dist`, it builds it for production first. */
export async function withBuiltDemo(dist, use) {
  const folder = dist ?? mkdtempSync(join(tmpdir(), 'demo-build-'));
  const server = await serveFolders({ '/': folder });
  try {
    if (!dist) build(folder);
    return await use(server.origin);
  } finally {
    server.close();
    if (!dist) rmSync(folder, { recursive: true, force: true });
  }
}
