// The reader's bundle needs no other package, and loads a format's code only for that format.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { READ_FOLDER } from '../../lib/read-entry.js';
import { workbook } from '../cli/writers.mjs';

const LIBRARIES = {
  zip: '@zip.js/zip.js',
  xml: 'saxes',
  parquet: 'hyparquet',
  codePages: 'iconv-lite',
};

const FORMATS = {
  CSV: ['id,n\nCôte,1.5', []],
  JSON: ['[{ "id": "Côte", "n": 1.5 }]', []],
  'Western text': [Buffer.from('id,n\nCôte,1.5', 'latin1'), ['codePages']],
  'a workbook': [
    workbook({
      Sheet: [
        ['id', 'n'],
        ['Côte', 1.5],
      ],
    }),
    ['zip', 'xml'],
  ],
  Parquet: [
    parquetWriteBuffer({
      columnData: [
        { name: 'id', data: ['Côte'] },
        { name: 'n', data: [1.5] },
      ],
    }),
    ['parquet'],
  ],
};

/** A copy of the bundle, far from any package, without the chunks that hold these libraries. */
function copyWithout(t, libraries) {
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'read-'));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync(READ_FOLDER, folder, { recursive: true });
  const files = fs.readdirSync(folder).map((file) => path.join(folder, file));
  const chunks = libraries.flatMap((name) => {
    const holding = files.filter((file) =>
      fs.readFileSync(file, 'utf8').includes(`// node_modules/${name}/`),
    );
    assert.notDeepEqual(holding, [], `No chunk holds ${name}.`);
    return holding;
  });
  for (const chunk of new Set(chunks)) fs.rmSync(chunk);
  return pathToFileURL(path.join(folder, 'read.mjs'));
}

for (const [format, [content, needed]] of Object.entries(FORMATS)) {
  test(`${format} is read without the code of the other formats`, async (t) => {
    const others = Object.entries(LIBRARIES).flatMap(([use, name]) =>
      needed.includes(use) ? [] : name,
    );
    const { readTable } = await import(copyWithout(t, others));
    const { table } = await readTable(new Blob([content]), { keys: ['Côte'] });
    assert.deepEqual(table.rows, [{ id: 'Côte', n: 1.5 }]);
  });
}
