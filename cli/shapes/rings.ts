import type { Position } from './geometry';

export type Box = [west: number, south: number, east: number, north: number];

export function boxOf(rings: readonly Position[][]): Box {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i++) {
      const x = ring[i]![0];
      const y = ring[i]![1];
      if (x < west) west = x;
      if (x > east) east = x;
      if (y < south) south = y;
      if (y > north) north = y;
    }
  }
  return [west, south, east, north];
}

export const isWithin = (inner: Box, outer: Box, slack = 0): boolean =>
  inner[0] + slack >= outer[0] &&
  inner[1] + slack >= outer[1] &&
  inner[2] - slack <= outer[2] &&
  inner[3] - slack <= outer[3];

/** Where a ring crosses the level line at `y`. */
export function crossings(ring: readonly Position[], y: number): number[] {
  const xs = [];
  let last = ring.at(-1)!;
  for (const next of ring) {
    if (last[1] > y !== next[1] > y) {
      xs.push(
        last[0] + ((y - last[1]) / (next[1] - last[1])) * (next[0] - last[0]),
      );
    }
    last = next;
  }
  return xs;
}

export const encloses = (
  ring: readonly Position[],
  [x, y]: Position,
): boolean => crossings(ring, y).filter((at) => at > x).length % 2 === 1;
