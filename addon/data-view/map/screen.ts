import { mercatorX, mercatorY } from '../../model/mercator';
import { projectorOf } from './internals/terrain';
import { NO_PADDING, type Sides } from './padding';
import { projectionOf, terrainSourceOf } from './surface';
import type { LngLat, MapApi } from './types';

export type Point = [x: number, y: number];

/** How many pixels a place may project from the pixel that gave it. */
const TOLERANCE = 0.5;
/** The same over terrain, whose mesh is coarser than the heights that `project` reads. */
const TERRAIN_TOLERANCE = 2;
/** In worlds, far beyond the poles' edge of any tile. */
export const BEYOND_POLE = 8;

export function toWorld({ lng, lat }: LngLat): Point {
  return [
    mercatorX(lng),
    Math.min(BEYOND_POLE, Math.max(-BEYOND_POLE, mercatorY(lat))),
  ];
}

export function fromWorld([x, y]: Point): LngLat {
  const radians = Math.atan(Math.sinh(Math.PI * (1 - 2 * y)));
  return { lng: x * 360 - 180, lat: (radians * 180) / Math.PI };
}

/** Converts between a map's pixels and its ground, for one position of the camera. */
export class Screen {
  readonly width: number;
  readonly height: number;
  /** The edges of what is in view, in pixels from the top left. */
  readonly box: Sides;
  readonly hasTerrain: boolean;
  private readonly project: MapApi['project'];

  constructor(
    private readonly map: MapApi,
    padding = NO_PADDING,
  ) {
    const canvas = map.getCanvas();
    // The style holds the size that the map drew at, and reading it costs no layout.
    const { width, height } = canvas.style;
    this.width = width.endsWith('px') ? parseFloat(width) : canvas.clientWidth;
    this.height = height.endsWith('px')
      ? parseFloat(height)
      : canvas.clientHeight;
    this.box = {
      ...padding,
      right: this.width - padding.right,
      bottom: this.height - padding.bottom,
    };
    this.hasTerrain = terrainSourceOf(map) !== undefined;
    this.project = projectorOf(map);
  }

  pixelOf(place: LngLat): Point {
    const { x, y } = this.project(place);
    return [x, y];
  }

  /** How many pixels inside the box a place is; negative outside. */
  marginOf(place: LngLat): number {
    const [x, y] = this.pixelOf(place);
    const { top, right, bottom, left } = this.box;
    return Math.min(x - left, y - top, right - x, bottom - y);
  }

  /** `undefined` in the sky. A pixel there unprojects to some place too, but that place does not project back to it. */
  groundAt(pixel: Point): LngLat | undefined {
    const place = this.map.unproject(pixel);
    const tolerance = this.hasTerrain ? TERRAIN_TOLERANCE : TOLERANCE;
    const isGround =
      distance(this.pixelOf(place), pixel) < tolerance &&
      !this.isBehindCamera(place, pixel);
    return isGround ? place : undefined;
  }

  /** Before MapLibre 6, ground behind the camera projects into the sky: away from the pixels that lead toward it. */
  private isBehindCamera(place: LngLat, [x, y]: Point): boolean {
    const { map } = this;
    if (this.hasTerrain || projectionOf(map) !== 'mercator') return false;
    const [from, to] = [toWorld(map.getCenter()), toWorld(place)];
    const share = Math.min(1, 2 ** -(map.getZoom() + 8) / distance(from, to));
    const step = fromWorld([
      from[0] + (to[0] - from[0]) * share,
      from[1] + (to[1] - from[1]) * share,
    ]);
    const [centerX, centerY] = this.pixelOf(map.getCenter());
    const [stepX, stepY] = this.pixelOf(step);
    return (
      share < 1 &&
      (stepX - centerX) * (x - centerX) + (stepY - centerY) * (y - centerY) < 0
    );
  }
}

export const distance = (a: Point, b: Point): number =>
  Math.hypot(a[0] - b[0], a[1] - b[1]);
