// A shapefile lists a shape's rings in any order: outlines clockwise, and holes the other way.
import type { Position } from '../geometry';
import { boxOf, encloses, isWithin, type Box } from '../rings';

interface Ring {
  path: Position[];
  box: Box;
  /** Positive if it runs clockwise. */
  area: number;
}

/** A ring of more vertices is not searched for each of its lakes, if no other could hold them. */
const LONG_RING = 5000;

function ringOf(path: Position[]): Ring {
  let [area, last] = [0, path.at(-1)!];
  const base = last[1];
  for (const next of path) {
    area += (next[0] - last[0]) * (next[1] + last[1] - 2 * base);
    last = next;
  }
  return { path, box: boxOf([path]), area };
}

/** A hole may touch its outline, so the middles of three of its edges vote. */
function holds({ path: outline }: Ring, { path }: Ring): boolean {
  const votes = [0, 1, 2].filter((third) => {
    const i = Math.floor((third * (path.length - 1)) / 3);
    const [from, to = from] = [path[i]!, path[i + 1]];
    return encloses(outline, [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]);
  });
  return votes.length >= 2;
}

/** Gives each hole to the smallest outline around it. `turn` is the sign of an outline's area. */
function assemble(
  rings: Ring[],
  turn: number,
): { polygons: Position[][][]; strays: Position[][][] } {
  const outlines = rings.filter(({ area }) => area * turn > 0);
  const polygons = new Map(outlines.map((ring) => [ring, [ring.path]]));
  outlines.sort((a, b) => turn * (a.area - b.area));
  const strays = [];
  for (const hole of rings.filter((ring) => !polygons.has(ring))) {
    const around = outlines.filter(({ box }) => isWithin(hole.box, box));
    const owner = around.find(
      (ring) =>
        (ring === around.at(-1) && ring.path.length > LONG_RING) ||
        holds(ring, hole),
    );
    if (owner) polygons.get(owner)!.push(hole.path);
    else strays.push([hole.path]);
  }
  return { polygons: [...polygons.values()], strays };
}

export function polygonsOf(paths: Position[][]): Position[][][] {
  if (paths.length === 1) return [paths];
  const rings = paths.map(ringOf);
  const stated = assemble(rings, 1);
  if (stated.strays.length === 0) return stated.polygons;
  // Some writers turn every ring the wrong way. Otherwise, a hole in nothing is an island.
  const turned = assemble(rings, -1);
  const { polygons, strays } =
    turned.strays.length < stated.strays.length ? turned : stated;
  return [...polygons, ...strays];
}
