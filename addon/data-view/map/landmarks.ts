import { distance, fromWorld, type Point, Screen } from './screen';
import type { LngLat, MapApi } from './types';

const COUNT = 4;
/** In pixels. */
const TOLERANCE = 0.1;

/**
 * A few places, and where the screen showed them. Over terrain the engines lift
 * the camera and ease the exaggeration with no event, and only these tell.
 */
export class Landmarks {
  private readonly marks: { place: LngLat; pixel: Point }[];

  constructor(
    private readonly map: MapApi,
    ring: Point[],
  ) {
    const screen = new Screen(map);
    const length = Math.min(COUNT, ring.length);
    this.marks = Array.from({ length }, (_, i) => {
      const place = fromWorld(ring[Math.floor((i * ring.length) / length)]!);
      return { place, pixel: screen.pixelOf(place) };
    });
  }

  get haveMoved(): boolean {
    const screen = new Screen(this.map);
    return this.marks.some(
      ({ place, pixel }) => distance(screen.pixelOf(place), pixel) > TOLERANCE,
    );
  }
}
