import type { ViewportPolygon } from '../../model/protocol';
import type { Diagnostic } from '../../model/types';
import { Landmarks } from './landmarks';
import type { Sides } from './padding';
import { terrainSourceOf } from './surface';
import { type Viewport, viewportOf } from './viewport';
import type { MapApi } from './types';

/** If the camera is still moving after this many ms, the view uses its current position. */
const MAX_WAIT = 10_000;
/** The same, for a camera that the app has stopped and started again several times. */
const MAX_WAIT_WHEN_RESTARTED = 1000;
const RESTARTS = 3;

interface Measurement extends Viewport {
  landmarks?: Landmarks;
}

/** Follows a map's camera. */
export class Camera {
  /** Changes with every move. */
  revision = 0;
  private motion?: { since: number; stops: number };
  private cached?: Measurement;

  constructor(
    private readonly map: MapApi,
    private readonly padding: () => Sides,
  ) {}

  /** Terrain is costly to measure, so paint that runs ahead of a final scene gets a rough outline. */
  viewport(isFinal: boolean): ViewportPolygon {
    return isFinal || terrainSourceOf(this.map) === undefined
      ? this.measurement.polygon
      : viewportOf(this.map, this.padding(), true).polygon;
  }

  /** What is amiss with the viewport of a final scene. */
  get diagnostic(): Diagnostic | undefined {
    return this.measurement.diagnostic;
  }

  /** Whether the ground has moved on the screen since it was measured, with no event. */
  get hasDrifted(): boolean {
    return this.cached?.landmarks?.haveMoved ?? false;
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

  private get measurement(): Measurement {
    return (this.cached ??= measure(this.map, this.padding()));
  }
}

function measure(map: MapApi, padding: Sides): Measurement {
  const viewport = viewportOf(map, padding);
  return {
    ...viewport,
    landmarks:
      terrainSourceOf(map) === undefined
        ? undefined
        : new Landmarks(map, viewport.polygon.ring),
  };
}
