import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { chromiumFlags, findChromium } from '../../scripts/chromium.js';
import { bin, root } from './helpers.mjs';

export const ENGINES = ['maplibre-gl', 'mapbox-gl'];

export const launch = () =>
  chromium.launch({ executablePath: findChromium(), args: chromiumFlags });

/** Makes a folder look like a project that has installed this engine. */
export function install(engine, project) {
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(
    join(root, 'node_modules', engine),
    join(project, 'node_modules', engine),
    'junction',
  );
}

/** Previews `out` until the test ends, and gives the address. */
export async function preview(test, cwd) {
  const child = spawn(
    process.execPath,
    [bin, 'preview', 'out', '--port', '0'],
    {
      cwd,
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  test.after(() => child.kill());
  const [said] = await once(child.stdout, 'data');
  return /http:\S+/.exec(said)[0];
}
