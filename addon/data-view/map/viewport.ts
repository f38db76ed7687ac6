import { mercatorX, mercatorY } from '../shared/mercator';
import type { ViewportPolygon } from '../shared/protocol';
import type { MapApi } from './types';

type Point = [x: number, y: number];

const SAMPLES_PER_SIDE = 32;
const BISECTIONS = 16;
const PIXEL_TOLERANCE = 0.5;
/** In worlds, far beyond the poles' edge of any tile. */
const BEYOND_POLE = 8;

export function isFlat(map: MapApi): boolean {
  const projection = map.getProjection?.();
  return (projection?.type ?? projection?.name ?? 'mercator') === 'mercator';
}

export function viewportOf(map: MapApi): ViewportPolygon {
  const canvas = map.getCanvas();
  // The style holds the size that the map drew at, and reading it costs no layout.
  const [width, height] = [
    parseFloat(canvas.style.width),
    parseFloat(canvas.style.height),
  ];
  const corners: Point[] = [
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ];

  const flat = isFlat(map);
  const edge =
    flat && corners.every((corner) => isOnGround(map, corner))
      ? corners
      : groundEdge(map, corners);
  const ring = edge.map((point): Point => {
    const { lng, lat } = map.unproject(point);
    return [
      mercatorX(lng),
      Math.min(BEYOND_POLE, Math.max(-BEYOND_POLE, mercatorY(lat))),
    ];
  });
  return flat
    ? { ring, wraps: map.getRenderWorldCopies() }
    : { ring: unwrap(ring, map.getCenter().lat), wraps: true };
}

/** A point in the sky unprojects to some place too, but that place does not project back to it. */
function isOnGround(map: MapApi, point: Point): boolean {
  const { x, y } = map.project(map.unproject(point));
  return Math.hypot(x - point[0], y - point[1]) < PIXEL_TOLERANCE;
}

/** Points round the screen, each moved toward the centre until it is on the ground. */
function groundEdge(map: MapApi, corners: Point[]): Point[] {
  const { x, y } = map.project(map.getCenter());
  return corners.flatMap((from, side) =>
    Array.from({ length: SAMPLES_PER_SIDE }, (_, step) => {
      let outer = between(
        from,
        corners[(side + 1) % 4]!,
        step / SAMPLES_PER_SIDE,
      );
      if (isOnGround(map, outer)) return outer;
      let inner: Point = [x, y];
      for (let i = 0; i < BISECTIONS; i++) {
        const middle = between(inner, outer, 0.5);
        if (isOnGround(map, middle)) inner = middle;
        else outer = middle;
      }
      return inner;
    }),
  );
}

function between(from: Point, to: Point, share: number): Point {
  return [
    from[0] + (to[0] - from[0]) * share,
    from[1] + (to[1] - from[1]) * share,
  ];
}

/** Makes a ring on the globe continuous across the date line. One that circles a pole is closed over it. */
function unwrap(ring: Point[], latitude: number): Point[] {
  const [start] = ring[0]!;
  let last = start;
  const continuous = [...ring, ring[0]!].map(([x, y]): Point => [
    (last = x + Math.round(last - x)),
    y,
  ]);
  const pole = latitude > 0 ? -BEYOND_POLE : BEYOND_POLE;
  return Math.round(last - start) === 0
    ? continuous
    : [...continuous, [last, pole], [start, pole]];
}
