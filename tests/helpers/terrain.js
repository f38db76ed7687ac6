import { mercatorX, mercatorY } from 'ember-vector-data-view/model/mercator';
import { point, serveTiles } from './tiles';

const ORIGIN = 'https://relief.invalid';
const SIZE = 128;
const EQUATOR_KM = 40_075;

/** Off the corner of any tile, and so near the equator that Mercator's scale is true. */
export const CENTER = [0.03, 0.02];

const bell = (km, width) => Math.exp(-((km / width) ** 2));

/** Heights in metres, at so many km east and north of the centre. */
const RELIEFS = {
  plain: () => 0,
  valley: (east) => 2000 * (1 - bell(east, 2.5)),
  hills: (east, north) =>
    600 + 200 * Math.sin(east * 1.3) + 150 * Math.cos(north * 0.9 + east / 2),
  /** Seen from the south, it fills the top of the screen and hides the plain behind it. */
  ridge: (east, north) => 2500 * bell(north - 3, 0.8),
};

function heightTile(relief, z, x, y) {
  const image = new ImageData(SIZE, SIZE);
  for (let i = 0; i < SIZE * SIZE; i++) {
    const worldX = (x + ((i % SIZE) + 0.5) / SIZE) / 2 ** z;
    const worldY = (y + (Math.floor(i / SIZE) + 0.5) / SIZE) / 2 ** z;
    const metres = RELIEFS[relief](
      (worldX - mercatorX(CENTER[0])) * EQUATOR_KM,
      (mercatorY(CENTER[1]) - worldY) * EQUATOR_KM,
    );
    const code = Math.round((metres + 10_000) * 10);
    image.data.set([code >> 16, (code >> 8) & 255, code & 255, 255], i * 4);
  }
  const canvas = document.createElement('canvas');
  canvas.width = canvas.height = SIZE;
  canvas
    .getContext('2d', { willReadFrequently: true })
    .putImageData(image, 0, 0);
  return canvas.toDataURL();
}

/** A map's `transformRequest` that serves elevation tiles from memory too. */
export function serveTerrain(url) {
  if (!url.startsWith(ORIGIN)) return serveTiles(url);
  const [, relief, ...address] = new URL(url).pathname.split('/');
  return { url: heightTile(relief, ...address.map(Number)) };
}

export const demSource = (relief) => ({
  type: 'raster-dem',
  tiles: [`${ORIGIN}/${relief}/{z}/{x}/{y}`],
  tileSize: 256,
  maxzoom: 12,
});

/** Points spread evenly, but in no rows, up to so many degrees from a centre. */
export function scatter(count, reach, [lng, lat] = CENTER) {
  const offset = (share) => ((share % 1) * 2 - 1) * reach;
  return Array.from({ length: count }, (_, id) =>
    point(
      lng + offset(id * 0.754877666),
      lat + offset(id * 0.569840291),
      {},
      id,
    ),
  );
}

/** How many of the points the map projects onto its screen. */
export function countOnScreen(map, points) {
  const { clientWidth, clientHeight } = map.getContainer();
  return points.filter(({ geometry }) => {
    const { x, y } = map.project(geometry.coordinates);
    return x >= 0 && x <= clientWidth && y >= 0 && y <= clientHeight;
  }).length;
}
