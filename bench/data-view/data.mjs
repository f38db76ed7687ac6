import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { randomLcg } from '../lib/random.mjs';
import { idOf, SCREEN, TILE_PIXELS, ZOOM } from './scene.mjs';
import { SHAPES } from './shapes.mjs';

const EXTENT = 4096;
const MIDDLE = 2 ** (ZOOM - 1);

/**
 * A scene's files: the four tiles round 0°, 0°, and the same data as typed arrays
 * for the peers that take those. Each feature has a cube of counts and decimals from 0 to 1,000.
 */
export function makeFiles(scene) {
  const { shape, features: count, kpis } = scene;
  const random = randomLcg(count + kpis);
  const features = SHAPES[shape](count, random);
  const { length } = features;
  const columns = new Float64Array(length * kpis);
  const byTile = new Map();

  features.forEach((one, row) => {
    const cube = Array.from({ length: kpis }, (_, kpi) =>
      kpi % 2 ? Math.floor(random() * 1e4) / 10 : Math.floor(random() * 1000),
    );
    cube.forEach((value, kpi) => (columns[kpi * length + row] = value));
    const tags = {
      region: `Region ${Math.floor(random() * 12)}`,
      data: JSON.stringify(cube),
      ...(scene.textIds && { code: idOf(scene, row) }),
    };
    for (const [path, fragment] of fragmentsOf(one)) {
      if (!byTile.has(path)) byTile.set(path, []);
      byTile.get(path).push({ id: row + 1, tags, ...fragment });
    }
  });

  const tiles = [...byTile].map(([path, fragments]) => [
    `/tiles/${path}`,
    fromGeojsonVt(
      { features: { features: fragments } },
      { version: 2, extent: EXTENT },
    ),
  ]);
  const isOnScreen = ({ point: [x, y] = [0, 0] }) =>
    Math.abs(x) < SCREEN.width / 2 && Math.abs(y) < SCREEN.height / 2;
  const arrays = {
    columns,
    inView: Uint8Array.from(features, isOnScreen),
    points: Float64Array.from(features.flatMap(({ point = [] }) => point)),
  };
  return {
    tileBytes: tiles.reduce((sum, [, bytes]) => sum + bytes.length, 0),
    files: [
      ...tiles,
      ...Object.entries(arrays).map(([name, array]) => [
        `/data/${name}`,
        Buffer.from(array.buffer),
      ]),
      [
        '/data/polygons',
        JSON.stringify(
          features.flatMap(({ polygons = [] }, row) =>
            polygons.map((rings) => ({ row, rings })),
          ),
        ),
      ],
      [
        '/data/probes',
        JSON.stringify(
          features.flatMap(({ probe }, row) =>
            probe ? { row, at: probe } : [],
          ),
        ),
      ],
    ],
  };
}

/** A polygon goes whole into each tile that it reaches, and the map clips it. */
function fragmentsOf({ point, polygons }) {
  const rings = polygons?.flat();
  const corners = point ? [point] : rings.flat();
  const tilesAlong = (axis) =>
    new Set(corners.map((corner) => Math.floor(corner[axis] / TILE_PIXELS)));
  return [...tilesAlong(0)].flatMap((x) =>
    [...tilesAlong(1)].map((y) => {
      const inTile = ([px, py]) => [
        Math.floor((px / TILE_PIXELS - x) * EXTENT),
        Math.floor((py / TILE_PIXELS - y) * EXTENT),
      ];
      const fragment = point
        ? { type: 1, geometry: [inTile(point)] }
        : { type: 3, geometry: rings.map((ring) => ring.map(inTile)) };
      return [`${ZOOM}/${MIDDLE + x}/${MIDDLE + y}`, fragment];
    }),
  );
}
