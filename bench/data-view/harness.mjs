import { readdirSync, readFileSync } from 'node:fs';
import { root, withPage } from '../lib/browser.mjs';
import { makeFiles } from './data.mjs';
import { nameOf } from './scene.mjs';

export const ENGINES = process.env.ENGINE
  ? [process.env.ENGINE]
  : ['mapbox', 'maplibre'];

/** `SCENE` picks the scenes whose names start with it. */
export const chosen = (scenes) =>
  scenes.filter((scene) => nameOf(scene).startsWith(process.env.SCENE ?? ''));

let made = {};

/** Calls `use(run, { page, tileBytes })` in a new browser; `run(name, …args)` calls an export of `entry`. */
export function withScene(engine, scene, use, entry = 'page.mjs', side) {
  const bundles = `${side?.tree ?? root}bundles`;
  if (made.name !== nameOf(scene))
    made = { name: nameOf(scene), ...makeFiles(scene) };
  const files = [
    ...made.files,
    ...readdirSync(bundles).map((file) => [
      `/addon/${file}`,
      readFileSync(`${bundles}/${file}`),
    ]),
    [
      '/maplibre-gl-worker.mjs',
      readFileSync(
        `${root}node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs`,
      ),
    ],
  ];
  return withPage(
    // These pages use only what is public, so ours serve any commit.
    { entry: `${root}bench/data-view/${entry}`, files, side },
    async (page) => {
      const run = (name, ...args) =>
        page.evaluate(
          ([name, args]) => window.bench[name](...args),
          [name, args],
        );
      await run('configure', { engine, ...scene });
      return use(run, { page, tileBytes: made.tileBytes });
    },
  );
}
