// Over terrain the outline is found by `project` alone. `unproject` stops at the
// first ridge, and in MapLibre 5 and earlier it reads pixels that may be out of date.
import { contoursOf, type Grid } from './contours';
import { drawnTerrainOf } from './internals/terrain';
import { fromWorld, type Point, type Screen, toWorld } from './screen';
import { projectionOf } from './surface';
import type { MapApi } from './types';

const FINE: Grid = { cells: 32, steps: 8 };
const ROUGH: Grid = { cells: 12, steps: 1 };
/** How far from the centre the ground is searched, in half screens. The first that holds all of it is used. */
const REACHES = [8, 128, 2048];
/** In worlds. Further round a globe, its far side would project onto the screen. */
const GLOBE_REACH = 1 / 8;
/** The margin of ground that cannot be on the screen, in pixels. */
const OUTSIDE = -1;
const WORLD_PIXELS = 512;
const DEFAULT_FIELD_OF_VIEW = 36.87;

const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** The rings round all ground that projects onto the screen, behind a ridge or not. */
export function terrainOutlineOf(
  map: MapApi,
  screen: Screen,
  isRough: boolean,
): Point[][] {
  const worldSize = WORLD_PIXELS * 2 ** map.getZoom();
  const halfScreen = Math.max(screen.width, screen.height) / 2 / worldSize;
  const limit =
    projectionOf(map) === 'mercator' ? Infinity : GLOBE_REACH / halfScreen;
  const [x, y] = toWorld(map.getCenter());
  const marginAt = marginReader(map, screen, worldSize);
  const grid = isRough ? ROUGH : FINE;

  // The grid is finest at the centre, since far ground takes little of the screen.
  const placeAt = (reach: number, u: number, v: number): Point => {
    const offset = (share: number): number =>
      halfScreen *
      Math.sinh((2 * share - 1) * Math.asinh(Math.min(reach, limit)));
    return [x + offset(u), y + offset(v)];
  };
  const reach =
    REACHES.find((one) =>
      borderOf(grid).every(([u, v]) => marginAt(placeAt(one, u, v)) <= 0),
    ) ?? REACHES.at(-1)!;
  return contoursOf((u, v) => marginAt(placeAt(reach, u, v)), grid).map(
    (ring) => ring.map(([u, v]) => placeAt(reach, u, v)),
  );
}

function borderOf({ cells }: Grid): Point[] {
  return Array.from({ length: cells + 1 }, (_, i) => i / cells).flatMap(
    (at): Point[] => [
      [at, 0],
      [at, 1],
      [0, at],
      [1, at],
    ],
  );
}

/** How many pixels inside the screen each place is, leaving out those whose projection misleads. */
function marginReader(
  map: MapApi,
  screen: Screen,
  worldSize: number,
): (place: Point) => number {
  const isBehind = behindCamera(map, screen.height / worldSize);
  // The map has only rough heights for ground that it does not draw.
  const tiles = drawnTerrainOf(map);
  const isDrawn = ([x, y]: Point): boolean =>
    tiles?.some(
      (tile) =>
        Math.floor(x * 2 ** tile.z) === tile.x &&
        Math.floor(y * 2 ** tile.z) === tile.y,
    ) ??
    (y >= 0 && y <= 1);

  return (place) => {
    if (isBehind(place) || !isDrawn(place)) return OUTSIDE;
    const margin = screen.marginOf(fromWorld(place));
    return Number.isFinite(margin) ? margin : OUTSIDE;
  };
}

/** Ground behind a tilted camera may project onto the screen, upside down. `height` is the screen's, in worlds. */
function behindCamera(map: MapApi, height: number): (place: Point) => boolean {
  const fieldOfView = map.getVerticalFieldOfView?.() ?? DEFAULT_FIELD_OF_VIEW;
  const pitch = map.getPitch();
  if (pitch <= fieldOfView) return () => false;
  const setBack =
    (height / 2 / Math.tan(radians(fieldOfView / 2))) *
    Math.sin(radians(pitch));
  const bearing = radians(map.getBearing());
  const [centerX, centerY] = toWorld(map.getCenter());
  return ([x, y]) =>
    (x - centerX) * Math.sin(bearing) - (y - centerY) * Math.cos(bearing) <
    -setBack;
}
