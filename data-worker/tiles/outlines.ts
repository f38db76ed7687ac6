import type { PbfReader } from 'pbf';

export const POINT = 1;
export const POLYGON = 3;

const MOVE_TO = 1;
const LINE_TO = 2;
const CLOSE_PATH = 7;

type Coordinates = Int16Array | Int32Array;

/** The geometry of a tile's fragments, in the tile's units. A path is a point, a line or a ring. */
export interface Outlines {
  /** x, y, x, y… */
  coordinates: Coordinates;
  /** Where each path starts in `coordinates`, and the last ends. */
  pathStarts: Uint32Array;
  /** Where each fragment starts in `pathStarts`, and the last ends. */
  firstPaths: Uint32Array;
  /** Left, top, right and bottom of each fragment. */
  boxes: Coordinates;
}

/** Reads geometries into flat arrays. `spans` holds each one's first byte and end. */
export function readOutlines(pbf: PbfReader, spans: Uint32Array): Outlines {
  const length = spans.length / 2;
  let bytes = 0;
  for (let i = 0; i < spans.length; i += 2) bytes += spans[i + 1]! - spans[i]!;

  // A coordinate takes at least a byte, and a path at least two.
  const coordinates = new Int32Array(bytes + 2);
  const pathStarts = new Uint32Array((bytes >> 1) + length + 1);
  const firstPaths = new Uint32Array(length + 1);
  const boxes = new Int32Array(length * 4);
  let used = 0;
  let paths = 0;
  let reach = 0;

  for (let fragment = 0; fragment < length; fragment++) {
    pbf.pos = spans[fragment * 2]!;
    const end = spans[fragment * 2 + 1]!;
    const first = used;
    let x = 0;
    let y = 0;
    while (pbf.pos < end) {
      const header = pbf.readVarint();
      const command = header & 7;
      if (command === CLOSE_PATH) continue;
      if (command !== MOVE_TO && (command !== LINE_TO || used === first))
        throw new Error(`unknown geometry command ${command}`);
      for (let left = header >>> 3; left > 0; left--) {
        if (pbf.pos >= end) throw new Error('a geometry ends early');
        if (command === MOVE_TO) pathStarts[paths++] = used;
        coordinates[used++] = x += pbf.readSVarint();
        coordinates[used++] = y += pbf.readSVarint();
        reach |= Math.abs(x) | Math.abs(y);
      }
    }
    firstPaths[fragment + 1] = paths;
    measure(coordinates, first, used, boxes, fragment * 4);
  }
  pathStarts[paths] = used;

  const Narrowest = reach >>> 15 === 0 ? Int16Array : Int32Array;
  return {
    coordinates: new Narrowest(coordinates.subarray(0, used)),
    pathStarts: pathStarts.slice(0, paths + 1),
    firstPaths,
    boxes: new Narrowest(boxes),
  };
}

function measure(
  coordinates: Int32Array,
  start: number,
  end: number,
  boxes: Int32Array,
  at: number,
): void {
  // A fragment with no geometry lies outside the tile.
  if (start === end) return void boxes.fill(-1, at, at + 4);
  let left = coordinates[start]!;
  let top = coordinates[start + 1]!;
  let right = left;
  let bottom = top;
  for (let i = start + 2; i < end; i += 2) {
    left = Math.min(left, coordinates[i]!);
    right = Math.max(right, coordinates[i]!);
    top = Math.min(top, coordinates[i + 1]!);
    bottom = Math.max(bottom, coordinates[i + 1]!);
  }
  boxes[at] = left;
  boxes[at + 1] = top;
  boxes[at + 2] = right;
  boxes[at + 3] = bottom;
}

/** A fragment's paths as points, with rings closed. Not for hot loops. */
export function pathsOf(
  { coordinates, pathStarts, firstPaths }: Outlines,
  fragment: number,
  type: number,
): [x: number, y: number][][] {
  const paths: [number, number][][] = [];
  for (
    let path = firstPaths[fragment]!;
    path < firstPaths[fragment + 1]!;
    path++
  ) {
    const points: [number, number][] = [];
    for (let i = pathStarts[path]!; i < pathStarts[path + 1]!; i += 2)
      points.push([coordinates[i]!, coordinates[i + 1]!]);
    paths.push(type === POLYGON ? [...points, points[0]!] : points);
  }
  return paths;
}
