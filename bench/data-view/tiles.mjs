import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { randomLcg } from '../lib/random.mjs';
import { PAN, SCREEN, ZOOM } from './scene.mjs';

const EXTENT = 4096;
const TILE_PIXELS = 512;
const CLEARANCE = 8;

// The map's own query also counts a circle whose rim alone is on the screen.
// With none so near an edge, both ways must give the same answers.
const EDGES_X = [0, PAN].flatMap((shift) => [
  shift - SCREEN.width / 2,
  shift + SCREEN.width / 2,
]);
const EDGES_Y = [-SCREEN.height / 2, SCREEN.height / 2];

/** Points over the four tiles round 0°, 0°, each with a cube of counts and decimals from 0 to 1,000. */
export function makeTiles(features, kpis) {
  const random = randomLcg(features + kpis);
  const place = (reach, edges) => {
    const pixel = (random() * 2 - 1) * reach;
    return edges.some((edge) => Math.abs(pixel - edge) < CLEARANCE)
      ? place(reach, edges)
      : pixel;
  };

  const byTile = new Map();
  for (let id = 1; id <= features; id++) {
    const [x, y] = [place(470, EDGES_X), place(320, EDGES_Y)].map(
      (pixel) => 2 ** (ZOOM - 1) + pixel / TILE_PIXELS,
    );
    const cube = Array.from({ length: kpis }, (_, kpi) =>
      kpi % 2 ? Math.floor(random() * 1e4) / 10 : Math.floor(random() * 1000),
    );
    const path = `${ZOOM}/${Math.floor(x)}/${Math.floor(y)}`;
    if (!byTile.has(path)) byTile.set(path, []);
    byTile.get(path).push({
      id,
      type: 1,
      geometry: [[Math.floor((x % 1) * EXTENT), Math.floor((y % 1) * EXTENT)]],
      tags: {
        region: `Region ${Math.floor(random() * 12)}`,
        data: JSON.stringify(cube),
      },
    });
  }
  return [...byTile].map(([path, fragments]) => [
    path,
    fromGeojsonVt(
      { features: { features: fragments } },
      { version: 2, extent: EXTENT },
    ),
  ]);
}
