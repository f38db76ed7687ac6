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
    await app.npm('run', 'build');
    await checkBuilt(t, (await startVite(t, app.root, 'preview')).origin);
  });

  test('the dev server shows it, and follows new tiles and workers', async (t) => {
    await checkServed(t, (await startVite(t, app.root)).origin, app);
  });
}
