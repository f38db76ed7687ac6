import assert from 'node:assert/strict';
import { collection, feature, ring } from '../../cli/helpers.mjs';
import { workbook, zip } from '../../cli/writers.mjs';
import { openPage } from './browser.mjs';
import { edit, writeFiles } from './files.mjs';

/** Along a diagonal, so that tiles within the bounds are empty. */
const COUNTIES = [0, 1, 2].map((i) => ({
  code: `0${i}`,
  name: `County ${i}`,
  state: i ? 'North' : 'South',
}));
const PACK =
  'vector-data-view pack counties.zip sales.xlsx --layout columns --out public/sales --id code --levels year --values sold --keep name,state --maxzoom 5';

function pack(app, factor) {
  const shapes = COUNTIES.map((county, i) =>
    feature(county, 'Polygon', [ring(5 + 25 * i, 5 + 20 * i, 3)]),
  );
  const rows = COUNTIES.flatMap(({ code }, i) =>
    [2019, 2020].map((year) => [code, year, factor * (year + i)]),
  );
  writeFiles(app.root, {
    'counties.zip': zip({
      'counties.geojson': JSON.stringify(collection(...shapes)),
    }),
    'sales.xlsx': workbook({ Sales: [['code', 'year', 'sold'], ...rows] }),
  });
  return app.npx(...PACK.split(' '));
}

/** Resolves once the table shows this value for the last county. */
export const showsValue = (page, text) =>
  page
    .locator('tr', { hasText: 'County 2' })
    .getByText(text, { exact: true })
    .waitFor();

async function openDashboard(t, origin) {
  const opened = await openPage(t, `${origin}/sales`);
  const { page, problems, paths } = opened;
  await showsValue(page, '2,021');
  assert.equal(
    (await page.textContent('[data-test-count] .vdv-figure')).trim(),
    '3',
  );
  assert.doesNotMatch(await page.textContent('body'), /did not load/);
  assert.deepEqual(problems, []);
  assert.deepEqual(
    paths.filter((path) => /^https?:/.test(path)),
    [],
  );
  return opened;
}

/** The two commands that follow the install. */
export async function generateDashboard(app) {
  await pack(app, 1);
  await app.npx(
    ...'ember generate map-dashboard sales --tiles public/sales --no-lint-fix'.split(
      ' ',
    ),
  );
}

/** A build shows the numbers, with fingerprinted workers and the state in the URL. */
export async function checkBuilt(t, origin) {
  const { page, paths } = await openDashboard(t, origin);
  assert.ok(
    paths.some((path) => /vector-data-view-[\da-f]{16}\.js$/.test(path)),
  );

  await page
    .getByRole('combobox', { name: 'Year' })
    .selectOption({ label: '2020' });
  await page.waitForURL(/state=./);
  await page.reload();
  await showsValue(page, '2,022');
}

/** The dev server shows them too, and follows new tiles and a new worker. */
export async function checkServed(t, origin, app) {
  const { page } = await openDashboard(t, origin);
  await pack(app, 2);
  await showsValue(page, '4,042');

  writeFiles(app.root, { 'workers/late.js': 'postMessage(6 * );' });
  await page
    .locator('vite-error-overlay')
    .getByText(/late\.js:1/)
    .first()
    .waitFor();
  edit(app.file('workers/late.js'), '* ', '* 7');
  await page.locator('vite-error-overlay').waitFor({ state: 'detached' });
  const script = await fetch(`${origin}/assets/web-workers/late.js`);
  assert.match(await script.text(), /postMessage\((6 \* 7|42)\)/);
}
