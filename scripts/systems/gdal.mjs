// Runs GDAL's programs and reads PROJ's database. The PATH must lead to
// ogr2ogr and ogrinfo, and PROJ_DATA to the folder of proj.db.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import sqlite from 'node-sqlite3-wasm';

export const run = (program, ...args) =>
  execFileSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 1e9,
    stdio: ['ignore', 'pipe', 'ignore'],
  });

export function query(sql, path = join(process.env.PROJ_DATA, 'proj.db')) {
  const database = new sqlite.Database(path, { readOnly: true });
  try {
    return database.all(sql);
  } finally {
    database.close();
  }
}

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}
