import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { addRoute, removeRoute } from '../../lib/dashboard/app-edits.js';
import { engineFor } from '../../lib/dashboard/engine.js';
import { readTileSet } from '../../lib/dashboard/tile-set.js';
import { widgetsFor } from '../../lib/dashboard/widgets.js';
import { addVitePlugin } from '../../lib/vite/config.js';
import { collection, feature, folderWith, run } from '../cli/helpers.mjs';

const templateOf = (tileSet) =>
  Object.values(widgetsFor({ id: 'code', ...tileSet }))
    .flat(2)
    .join('\n');

test('the widgets suit the levels and the properties', () => {
  const template = templateOf({
    levels: { item: ['a', 'b'], Jahr: ['2019', '2020'] },
    fields: { code: 'String', STNAME: 'String', CTYNAME: 'String' },
  });
  assert.match(template, /Series @xAxis="Jahr"/);
  assert.match(template, /Search @property="CTYNAME" @detailProperty="STNAME"/);
  assert.match(
    template,
    /Table @labelProperty="CTYNAME" @detailProperty="STNAME"/,
  );
  assert.match(template, /Categories @property="STNAME"/);
  assert.doesNotMatch(
    templateOf({ levels: {}, fields: { code: 'Number' } }),
    /Kpi|Legend|Series|Table/,
  );
});

test('a name that could become code is not written into the template', () => {
  const name = '{{state}}"name';
  const template = templateOf({
    levels: { [name]: ['2019', '2020'] },
    fields: { [name]: 'String' },
  });
  assert.doesNotMatch(template, /state/);
});

test('the map opens on the places, even across the date line', async () => {
  const points = [170, 179, -175].map((x) =>
    feature({ key: x }, 'Point', [x, -20]),
  );
  const root = folderWith({ s: collection(...points) });
  await run(root, 'pack s --id key --out public/isles --maxzoom 0');
  const {
    bounds: [west, , east],
    url,
  } = readTileSet(root, 'public/isles/');
  assert.ok(
    west > 160 && west < 170 && east > 185 && east < 195,
    `${west} ${east}`,
  );
  assert.equal(url, 'isles/tiles.json');
  assert.throws(() => readTileSet(root, 'isles'), /not under public/);
  assert.throws(() => readTileSet(root, 'public/other'), /tiles\.json/);
});

test('the dashboard opens on a KPI that has values in every year', async () => {
  const s = collection(feature({ key: 'a' }, 'Point', [0, 0]));
  const startWith = async (rows) => {
    const root = folderWith({ s, t: `key,year,base,rate,people\n${rows}` });
    await run(
      root,
      'pack s t --id key --levels year --values base,rate,people --out public/t --maxzoom 0',
    );
    return readTileSet(root, 'public/t').start;
  };
  assert.deepEqual(await startWith('a,2010,5,,5\na,2011,,1,6\na,2012,,2,7'), {
    year: '2010',
    kpi: 'people',
  });
  assert.deepEqual(await startWith('a,2010,5,1,5\na,2011,5,1,6'), {
    year: '2010',
    kpi: 'base',
  });
});

test("the engine is the app's own, or else MapLibre", () => {
  const choose = (files, dependencies) => {
    const { name, major } = engineFor(
      { root: folderWith(files), dependencies: () => dependencies },
      false,
    );
    return `${name}@${major}`;
  };
  const mapbox = {
    'node_modules/mapbox-gl/package.json': { version: '1.13.3' },
  };
  assert.equal(choose(mapbox, { 'mapbox-gl': '1' }), 'mapbox-gl@1');
  assert.equal(choose({ 'vite.config.mjs': '' }, {}), 'maplibre-gl@6');
  assert.equal(choose({}, {}), 'maplibre-gl@5');
});

test('the router and the Vite config are edited once, or the user is told what to do', () => {
  const root = folderWith({
    'app/router.js': 'Router.map(function () {});\n',
    'vite.config.js':
      "import { ember } from '@embroider/vite';\r\n[\r\n  ember(),\r\n]",
  });
  const read = (file) => readFileSync(join(root, file), 'utf8');
  for (let i = 0; i < 2; i++) {
    addRoute(root, 'sales');
    addVitePlugin(root);
  }
  assert.equal(
    read('app/router.js'),
    "Router.map(function () {\n  this.route('sales');\n});\n",
  );
  assert.equal(read('vite.config.js').match(/vectorDataView/g).length, 2);
  removeRoute(root, 'sales');
  assert.equal(read('app/router.js'), 'Router.map(function () {});\n');
  assert.match(
    addVitePlugin(folderWith({ 'vite.config.ts': 'export default {}' })),
    /^Add vectorDataView\(\)/,
  );
});
