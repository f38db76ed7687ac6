import type { ViewportPolygon } from '../shared/protocol';
import { viewportOf } from './viewport';
import type { MapApi } from './types';

/** If the camera is still moving after this many ms, the view uses its current position. */
const MAX_WAIT = 10_000;
/** The same, for a camera that the app has stopped and started again several times. */
const MAX_WAIT_WHEN_RESTARTED = 1000;
const RESTARTS = 3;

/** Follows a map's camera. */
export class Camera {
  /** Changes with every move. */
  revision = 0;
  private motion?: { since: number; stops: number };
  private cached?: ViewportPolygon;

  constructor(private readonly map: MapApi) {}

  get viewport(): ViewportPolygon {
    return (this.cached ??= viewportOf(this.map));
  }

  /** Whether it has moved for so long that the view no longer waits for it to stop. */
  get isOverdue(): boolean {
    const { motion } = this;
    return (
      motion !== undefined &&
      performance.now() - motion.since >
        (motion.stops >= RESTARTS ? MAX_WAIT_WHEN_RESTARTED : MAX_WAIT)
    );
  }

  moved(): void {
    this.revision++;
    this.cached = undefined;
    this.motion ??= { since: performance.now(), stops: 0 };
  }

  stopped(): void {
    if (this.motion) this.motion.stops++;
  }

  /** Call this once the view's numbers match the camera, to restart the wait. */
  caughtUp(): void {
    this.motion = undefined;
  }
}
