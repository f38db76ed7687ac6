import type { Ground } from '../protocol';
import { visibleGround } from './ground';
import type { MapApi } from './types';

/** A camera that never rests is taken as it stands after this long, in ms. */
const PATIENCE = 10_000;
/** The same, for one that an app keeps setting off again. */
const PATIENCE_WHEN_RESTARTED = 1000;
const RESTARTS = 3;

/** Follows a map's camera. */
export class Camera {
  /** Changes with every move. */
  revision = 0;
  private motion?: { since: number; stops: number };
  private cached?: Ground;

  constructor(private readonly map: MapApi) {}

  get ground(): Ground {
    return (this.cached ??= visibleGround(this.map));
  }

  /** Whether it has moved for so long that waiting for it to rest would be waiting for ever. */
  get isRestless(): boolean {
    const { motion } = this;
    return (
      motion !== undefined &&
      performance.now() - motion.since >
        (motion.stops >= RESTARTS ? PATIENCE_WHEN_RESTARTED : PATIENCE)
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

  /** The numbers have caught up with it. */
  caughtUp(): void {
    this.motion = undefined;
  }
}
