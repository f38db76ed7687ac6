// Writes small files in the formats that pack reads, from their specifications.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import iconv from 'iconv-lite';
import sqlite from 'node-sqlite3-wasm';
import { folderWith } from './helpers.mjs';

export const zip = (files, options) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [
          name,
          Buffer.from(content),
        ]),
      ),
      options,
    ),
  );

const escape = (text) => text.replace(/[&<"]/g, (c) => `&#${c.charCodeAt(0)};`);

const RAISED = '<rPr><vertAlign val="superscript"/></rPr>';
const textXml = (text) =>
  Array.isArray(text)
    ? text
        .map((run, i) => `<r>${i % 2 ? RAISED : ''}${textXml(run)}</r>`)
        .join('')
    : `<t>${escape(text)}</t>`;

/** A cell is text, a number, `[number, format]`, or `{ xml }` for what follows `<c`. A list of texts is rich text, whose every second run is raised. */
export function workbook(
  sheets,
  {
    date1904 = false,
    hidden = [],
    hiddenRows = [],
    merges = [],
    uncalculated = false,
  } = {},
) {
  const [texts, formats] = [[], ['General']];
  const cellXml = (cell, column, row) => {
    if (cell === null) return '';
    const start = `<c r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (cell.xml) return `${start}${cell.xml}</c>`;
    if (typeof [cell].flat()[0] === 'string')
      return `${start} t="s"><v>${texts.push(cell) - 1}</v></c>`;
    const [value, format] = [cell].flat();
    return `${start} s="${format ? formats.push(format) - 1 : 0}"><v>${value}</v></c>`;
  };
  const names = Object.keys(sheets);
  const parts = names.map((name, i) => [
    `xl/sheet${i}.xml`,
    `<worksheet><sheetData>${sheets[name]
      .map(
        (row, r) =>
          `<row r="${r + 1}" hidden="${hiddenRows.includes(r + 1)}">${row.map((cell, c) => cellXml(cell, c, r)).join('')}</row>`,
      )
      .join(
        '',
      )}</sheetData><mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells></worksheet>`,
  ]);
  const each = (list, write) => list.map(write).join('');
  const link = (id, kind) =>
    `<Relationship Id="${id}" Type="x/${kind}" Target="${id}.xml"/>`;
  const idOf = (format, i) => (typeof format === 'number' ? format : 164 + i);
  return zip({
    ...Object.fromEntries(parts),
    'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets>${each(names, (name, i) => `<sheet name="${name}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="sheet${i}"/>`)}</sheets><calcPr fullCalcOnLoad="${Number(uncalculated)}"/></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(names, (_, i) => link(`sheet${i}`, 'worksheet'))}${link('styles', 'styles')}${link('texts', 'sharedStrings')}</Relationships>`,
    'xl/texts.xml': `<sst>${each(texts, (text) => `<si>${textXml(text)}</si>`)}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${each(formats, (code, i) => (typeof code === 'string' ? `<numFmt numFmtId="${164 + i}" formatCode="${escape(code)}"/>` : ''))}</numFmts><cellXfs>${each(formats, (code, i) => `<xf numFmtId="${idOf(code, i)}"/>`)}</cellXfs></styleSheet>`,
  });
}

export function shp(points) {
  const bytes = Buffer.alloc(100 + 28 * points.length);
  bytes.writeInt32BE(9994, 0);
  bytes.writeInt32BE(bytes.length / 2, 24);
  bytes.writeInt32LE(1, 32);
  bytes.writeDoubleLE(Math.max(...points.map(([x]) => x)), 52);
  points.forEach(([x, y], i) => {
    const at = 100 + 28 * i;
    bytes.writeInt32BE(10, at + 4);
    bytes.writeInt32LE(1, at + 8);
    bytes.writeDoubleLE(x, at + 12);
    bytes.writeDoubleLE(y, at + 20);
  });
  return bytes;
}

/** `fields` gives each name's type. A row that starts with `*` is deleted. */
export function dbf(fields, rows, { encoding = 'utf8', language = 0 } = {}) {
  const names = Object.keys(fields);
  const header = Buffer.alloc(33 + 32 * names.length);
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + 20 * names.length, 10);
  header[29] = language;
  names.forEach((name, i) => {
    header.write(name, 32 + 32 * i);
    header.write(fields[name], 43 + 32 * i);
    header[48 + 32 * i] = 20;
  });
  header[header.length - 1] = 13;
  const records = rows.map((cells) => {
    const record = Buffer.alloc(1 + 20 * names.length, ' ');
    if (cells[0] === '*') record.write('*');
    cells.forEach((cell, i) =>
      iconv.encode(cell, encoding).copy(record, 1 + 20 * i),
    );
    return record;
  });
  return Buffer.concat([header, ...records]);
}

function wkb([x, y]) {
  const bytes = Buffer.from([1, 1, 0, 0, 0, ...Buffer.alloc(16)]);
  bytes.writeDoubleLE(x, 5);
  bytes.writeDoubleLE(y, 13);
  return bytes;
}

/** Each layer is a list of `[key, position]`. */
export function geoPackage(layers, epsg = 4326, moreSql = '') {
  const path = join(folderWith({}), 'file');
  const database = new sqlite.Database(path);
  database.exec(`
    CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES (1, 'EPSG', ${epsg}, 'undefined');
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
    ${moreSql}`);
  for (const [name, rows] of Object.entries(layers)) {
    const table = `"${name.replaceAll('"', '""')}"`;
    database.exec(`CREATE TABLE ${table} (key TEXT, open BOOLEAN, geom POINT)`);
    database.run("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 1)", [
      name,
    ]);
    for (const [key, position] of rows) {
      const blob = Buffer.concat([
        Buffer.from('GP\0\x01\0\0\0\0'),
        wkb(position),
      ]);
      database.run(`INSERT INTO ${table} VALUES (?, 1, ?)`, [key, blob]);
    }
  }
  database.close();
  return readFileSync(path);
}

export const parquet = (columnData, options) =>
  Buffer.from(parquetWriteBuffer({ columnData, ...options }));

export function geoParquet(rows, crs) {
  const geo = {
    primary_column: 'shape',
    columns: { shape: { encoding: 'WKB', crs } },
  };
  return parquet(
    [
      { name: 'key', data: rows.map(([key]) => key) },
      {
        name: 'shape',
        type: 'BYTE_ARRAY',
        data: rows.map(([, at]) => new Uint8Array(wkb(at))),
      },
    ],
    { kvMetadata: [{ key: 'geo', value: JSON.stringify(geo) }] },
  );
}
