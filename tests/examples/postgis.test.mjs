import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { get } from 'node:http';
import { createInterface } from 'node:readline';
import { after, before, describe, it } from 'node:test';
import pg from 'pg';
import { newPage } from '../cli/browser.mjs';
import { findPostgis, startPostgres } from './postgres.mjs';

const programs = findPostgis();
const absence = !programs && 'PostgreSQL with PostGIS is not installed';
if (absence && process.env.REQUIRE_POSTGIS) throw new Error(absence);

describe('the PostGIS example', { skip: absence, timeout: 300_000 }, () => {
  let postgres, database, server, origin;

  async function startExample() {
    server = spawn(process.execPath, ['examples/postgis/server.mjs'], {
      env: { ...process.env, DATABASE_URL: postgres.url, PORT: '0' },
    });
    let errors = '';
    server.stderr.on('data', (text) => (errors += text));
    for await (const line of createInterface({ input: server.stdout }))
      return /http:\/\/[\d.:]+/.exec(line)[0];
    throw new Error(`The example did not start:\n${errors}`);
  }

  before(async () => {
    postgres = await startPostgres(programs);
    origin = await startExample();
    database = new pg.Client(postgres.url);
    await database.connect();
  });

  after(async () => {
    server?.kill();
    await database?.end();
    await postgres?.stop();
  });

  /** What the page must say with every district in view. */
  async function figuresBySql(year, kpi) {
    const { rows } = await database.query(
      `SELECT count(*), count(*) - count(value) AS missing, sum(value)
       FROM example.districts
       LEFT JOIN example.sales ON (district, year, kpi) = (id, $1, $2)`,
      [year, kpi],
    );
    const [{ count, missing, sum }] = rows;
    return `In view: ${count}. With no value: ${missing}. Total: ${sum}.`;
  }

  async function shows(page, text) {
    const output = page.getByRole('status');
    await output
      .filter({ hasText: text })
      .waitFor({ timeout: 60_000 })
      .catch(async () => assert.equal(await output.textContent(), text));
  }

  async function open(test) {
    const page = await newPage(test);
    const tiles = [];
    // Routing turns the browser's cache off, so every request for a tile is seen.
    await page.context().route('**/tiles/**', (route) => {
      tiles.push(route.request().url());
      return route.continue();
    });
    test.after(() => page.context().unrouteAll());
    await page.goto(origin);
    await shows(page, await figuresBySql('2020', 'sold'));
    return { page, tiles };
  }

  const refresh = (page) => page.getByRole('button').click();
  const post = (body) =>
    fetch(`${origin}/values`, {
      method: 'POST',
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });

  it('shows the numbers that SQL gives, for the KPI that is picked', async (test) => {
    const { page } = await open(test);
    await page.getByLabel('Year').selectOption('2023');
    await shows(page, await figuresBySql('2023', 'sold'));
    await page.getByLabel('KPI').selectOption('returned');
    await shows(page, await figuresBySql('2023', 'returned'));
  });

  it('follows a changed row, and requests no tile again', async (test) => {
    const { page, tiles } = await open(test);
    assert.notDeepEqual(tiles.splice(0), []);
    const { rowCount } = await database.query(
      `UPDATE example.sales SET value = value + 100000
       WHERE ctid = (SELECT ctid FROM example.sales WHERE (year, kpi) = ('2020', 'sold') LIMIT 1)`,
    );
    assert.equal(rowCount, 1);
    await refresh(page);
    await shows(page, await figuresBySql('2020', 'sold'));
    assert.deepEqual(tiles, []);
  });

  it('says so when a query fails, and recovers', async (test) => {
    const { page } = await open(test);
    await database.query('ALTER TABLE example.sales RENAME TO away');
    try {
      await refresh(page);
      await shows(page, 'The server failed');
    } finally {
      await database.query('ALTER TABLE example.away RENAME TO sales');
    }
    await refresh(page);
    await shows(page, await figuresBySql('2020', 'sold'));
  });

  it('treats SQL and markup in an id or a cell as text', async (test) => {
    const id = `'); DROP TABLE example.sales; --"\\,{NULL}`;
    const kpi = `<b>' OR '1'='1</b>`;
    await database.query(
      'INSERT INTO example.districts SELECT $1, geom FROM example.districts LIMIT 1',
      [id],
    );
    await database.query(
      `INSERT INTO example.sales VALUES ($1, '2020', $2, 42)`,
      [id, kpi],
    );

    const response = await post({
      cells: [
        { year: id, kpi },
        { year: '2020', kpi },
      ],
      ids: [`' OR ''='`, id],
    });
    assert.deepEqual(await response.json(), [
      [null, null],
      [null, 42],
    ]);

    const { page } = await open(test);
    await page.getByLabel('KPI').selectOption({ label: kpi });
    await shows(page, await figuresBySql('2020', kpi));
  });

  it('refuses values that are asked for wrongly, or too many', async () => {
    const cell = { year: '2020', kpi: 'sold' };
    for (const [body, reason] of [
      ['{', /all as text/],
      ['null', /all as text/],
      [{ cells: [cell] }, /all as text/],
      [{ cells: [null], ids: [] }, /all as text/],
      [{ cells: [{ year: '2020' }], ids: [] }, /all as text/],
      [{ cells: [cell], ids: [['a']] }, /all as text/],
      [{ cells: [cell], ids: ['\0'] }, /all as text/],
      [{ cells: Array(1001).fill(cell), ids: Array(1000).fill('a') }, /fewer/],
      [{ cells: [cell], ids: ['a'.repeat(5e6)] }, /Content-Length/],
    ]) {
      const response = await post(body);
      assert.match(await response.text(), reason);
      assert.equal(response.status, 400);
    }
  });

  it('serves no tile outside the world, no other file and no other host name', async () => {
    const statusOf = async (path, headers) => {
      const [response] = await once(
        get(origin + path, { headers }),
        'response',
      );
      return response.resume().statusCode;
    };
    assert.equal(await statusOf('/tiles/1/1/1'), 200);
    for (const address of ['1/2/0', '1/0/2', '99/0/0', '0/0/0;--'])
      assert.equal(await statusOf(`/tiles/${address}`), 400);
    assert.equal(await statusOf('/database.mjs'), 404);
    assert.equal(await statusOf('/', { host: 'other.invalid' }), 403);
  });

  it('keeps changed rows when it starts again', async () => {
    await database.query(
      `UPDATE example.sales SET value = 1 WHERE year = '2024'`,
    );
    const changed = await figuresBySql('2024', 'sold');
    server.kill();
    origin = await startExample();
    assert.equal(await figuresBySql('2024', 'sold'), changed);
  });
});
