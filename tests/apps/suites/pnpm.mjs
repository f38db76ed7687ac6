import assert from 'node:assert/strict';
import fs from 'node:fs';
import { before, test } from 'node:test';
import { freshApp } from '../lib/apps.mjs';
import { startVite } from '../lib/commands.mjs';
import {
  checkBuilt,
  checkServed,
  generateDashboard,
} from '../lib/generated.mjs';
import { tarball } from '../lib/workspace.mjs';

export const title =
  'three commands and no edit, in a JavaScript app with pnpm';

export function suite() {
  let app;

  before(async () => {
    app = await freshApp('pnpm-app');
    await app.install(`file:${await tarball()}`);
    await generateDashboard(app);
  });

  test('the production build shows the dashboard', async (t) => {
    await app.npm('run', 'build', '--', '--minify=oxc');
    await checkBuilt(t, (await startVite(t, app.root, 'preview')).origin);
  });

  test('it holds nothing of the reader, which it does not import', () => {
    const scripts = fs
      .readdirSync(app.file('dist/assets'))
      .filter((file) => file.endsWith('.js'));
    assert.notDeepEqual(scripts, []);
    for (const file of scripts) {
      const code = fs.readFileSync(app.file(`dist/assets/${file}`), 'utf8');
      assert.equal(code.includes('ReadError'), false, file);
    }
  });

  test('the dev server shows it, and follows new tiles and workers', async (t) => {
    await checkServed(t, (await startVite(t, app.root)).origin, app);
  });
}
