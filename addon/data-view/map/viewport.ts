import type { ViewportPolygon } from '../../model/protocol';
import type { Sides } from './padding';
import { BEYOND_POLE, type Point, Screen, toWorld } from './screen';
import { projectionOf } from './surface';
import { terrainOutlineOf } from './terrain-outline';
import type { Diagnostic } from '../../model/types';
import type { LngLat, MapApi } from './types';

const SAMPLES_PER_SIDE = 32;
const ROUGH_SAMPLES_PER_SIDE = 2;
const BISECTIONS = 16;
/** Over terrain each sample may read a pixel back from the GPU. */
const TERRAIN_BISECTIONS = 8;
/** Below this zoom a globe is visibly round, and its mountains are a few pixels high. */
const GLOBE_ZOOM = 6;

const EDGE_IN_SIGHT: Diagnostic = {
  code: 'viewport-inexact',
  message:
    'The edge of the world is in sight, and in this projection features near it may not be counted. Zoom in.',
};

const COVERED: Viewport = {
  polygon: { ring: [], wraps: false },
  diagnostic: {
    code: 'padding-covers-map',
    message: 'The padding covers the whole map, so nothing is in view.',
  },
};

export interface Viewport {
  polygon: ViewportPolygon;
  diagnostic?: Diagnostic;
}

/** The outline of the ground that the screen shows. A rough one costs less. */
export function viewportOf(
  map: MapApi,
  padding: Sides,
  isRough = false,
): Viewport {
  const screen = new Screen(map, padding);
  const { top, right, bottom, left } = screen.box;
  if (left > right || top > bottom) return COVERED;
  const isMercator = projectionOf(map) === 'mercator';
  const wraps = !isMercator || map.getRenderWorldCopies();
  if (screen.hasTerrain && (isMercator || map.getZoom() >= GLOBE_ZOOM)) {
    const [ring = [], ...otherRings] = terrainOutlineOf(map, screen, isRough);
    return { polygon: { ring, otherRings, wraps } };
  }

  const corners: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  const hasStraightSides =
    isMercator && corners.every((corner) => screen.groundAt(corner));
  const pixels = hasStraightSides
    ? corners
    : along(corners, isRough ? ROUGH_SAMPLES_PER_SIDE : SAMPLES_PER_SIDE);

  const places = pixels.map((pixel) => screen.groundAt(pixel));
  const center = groundInBox(screen, map.getCenter(), places);
  if (!center) return { polygon: COVERED.polygon };
  const ring = places.map((place, i) =>
    toWorld(place ?? lastGround(screen, center, pixels[i]!)),
  );
  // Mapbox's other projections have corners and gaps, which the outline cuts across.
  const { name = 'globe' } = map.getProjection?.() ?? {};
  const isCut = !isMercator && name !== 'globe' && places.includes(undefined);
  return {
    polygon: { ring: isMercator ? ring : unwrap(ring, center.lat), wraps },
    diagnostic: isCut ? EDGE_IN_SIGHT : undefined,
  };
}

/** A place from which to look for where the ground ends. A wide padding may cover the map's centre. */
function groundInBox(
  screen: Screen,
  center: LngLat,
  onSides: (LngLat | undefined)[],
): LngLat | undefined {
  if (screen.marginOf(center) >= 0) return center;
  const { top, right, bottom, left } = screen.box;
  return (
    screen.groundAt(between([left, top], [right, bottom], 0.5)) ??
    onSides.find(Boolean)
  );
}

function along(corners: Point[], samplesPerSide: number): Point[] {
  return corners.flatMap((from, side) =>
    Array.from({ length: samplesPerSide }, (_, step) =>
      between(from, corners[(side + 1) % 4]!, step / samplesPerSide),
    ),
  );
}

/** Where the ground ends, on the way from the centre to a pixel in the sky. */
function lastGround(screen: Screen, center: LngLat, sky: Point): LngLat {
  const bisections = screen.hasTerrain ? TERRAIN_BISECTIONS : BISECTIONS;
  let [last, inner, outer] = [center, screen.pixelOf(center), sky];
  for (let i = 0; i < bisections; i++) {
    const middle = between(inner, outer, 0.5);
    const place = screen.groundAt(middle);
    if (place) [last, inner] = [place, middle];
    else outer = middle;
  }
  return last;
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
