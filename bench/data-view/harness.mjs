import { readdirSync, readFileSync } from 'node:fs';
import { root, withPage } from '../lib/browser.mjs';
import { makeTiles } from './tiles.mjs';

export const ENGINES = process.env.ENGINE
  ? [process.env.ENGINE]
  : ['mapbox', 'maplibre'];

const ALL_SIZES = [
  [1000, 700],
  [10_000, 700],
  [100_000, 60],
];
export const SIZES = ALL_SIZES.filter(
  ([features]) =>
    !process.env.FEATURES || features === Number(process.env.FEATURES),
);

export const nameOf = ([features, kpis]) =>
  `${features.toLocaleString('en')} × ${kpis}`;

let made = {};

/** Calls `use(run, { page, tileBytes })` in a new browser; `run(name, …args)` calls an export of `page.mjs`. */
export function withScene(engine, size, use) {
  if (made.name !== nameOf(size))
    made = { name: nameOf(size), tiles: makeTiles(...size) };
  const { tiles } = made;
  const files = [
    ...tiles.map(([path, bytes]) => [`/tiles/${path}`, bytes]),
    ...readdirSync(`${root}bundles`).map((file) => [
      `/addon/${file}`,
      readFileSync(`${root}bundles/${file}`),
    ]),
    [
      '/maplibre-gl-worker.mjs',
      readFileSync(
        `${root}node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs`,
      ),
    ],
  ];
  return withPage(
    { entry: 'bench/data-view/page.mjs', files },
    async (page) => {
      const run = (name, ...args) =>
        page.evaluate(
          ([name, args]) => window.bench[name](...args),
          [name, args],
        );
      await run('configure', { engine, kpis: size[1] });
      return use(run, {
        page,
        tileBytes: tiles.reduce((sum, [, bytes]) => sum + bytes.length, 0),
      });
    },
  );
}
