// Every query. Whatever comes from a request is a bound parameter, never part of the SQL.
import { readFile } from 'node:fs/promises';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env['DATABASE_URL'] });
// Without a listener, losing an idle connection would end the process.
pool.on('error', (error) => console.error(error.message));

export async function seed() {
  const schema = new URL('schema.sql', import.meta.url);
  await pool.query(await readFile(schema, 'utf8'));
}

/** @returns {Promise<Record<string, string[]>>} The members of each level. */
export async function readDictionary() {
  const { rows } = await pool.query(
    `SELECT array_agg(DISTINCT year ORDER BY year) AS year,
       array_agg(DISTINCT kpi ORDER BY kpi DESC) AS kpi
     FROM example.sales`,
  );
  return rows[0];
}

/**
 * @param {number[]} address The zoom, x and y.
 * @returns {Promise<Buffer>} A vector tile with only shapes and their ids.
 */
export async function readTile(address) {
  const { rows } = await pool.query(
    `SELECT ST_AsMVT(features, 'districts') AS tile
     FROM (
       SELECT id, ST_AsMVTGeom(geom, bounds) AS geom
       FROM example.districts, ST_TileEnvelope($1, $2, $3) AS bounds
       WHERE geom && bounds
     ) AS features`,
    address,
  );
  return rows[0].tile;
}

/**
 * @param {import('./requests.mjs').ValuesRequest} request
 * @returns {Promise<(number | null)[][]>} One list for each cell, in the order of `ids`.
 */
export async function readValues({ cells, ids }) {
  const { rows } = await pool.query(
    `SELECT ARRAY(
       SELECT sales.value
       FROM unnest($3::text[]) WITH ORDINALITY AS feature (id, position)
       LEFT JOIN example.sales
         ON (sales.year, sales.kpi, sales.district) = (cell.year, cell.kpi, feature.id)
       ORDER BY feature.position
     ) AS list
     FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS cell (year, kpi, position)
     ORDER BY cell.position`,
    [cells.map(({ year }) => year), cells.map(({ kpi }) => kpi), ids],
  );
  return rows.map(({ list }) => list);
}
