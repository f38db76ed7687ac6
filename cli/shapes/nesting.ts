// Files often hold a country beside its regions, and a total then counts each place twice.
import { quote, type Notes } from '../../readers/messages';
import type { Position } from './geometry';
import { boxOf, crossings, encloses, isWithin, type Box } from './rings';
import type { Shape } from './shape-set';

interface Area {
  shape: Shape;
  box: Box;
}

/** These keep the search short beside the cutting of tiles. */
const MOST_PROBES = 2000;
const MOST_VERTICES = 20_000_000;
/** How far an area may jut out, as a share of its size, since each level is simplified apart. */
const SLACK = 0.05;

/** A point well inside the shape: the middle of its widest stretch, halfway up its longest outline. */
function pointIn({ polygons }: Shape): Position | undefined {
  const rings = polygons.reduce((a, b) =>
    b[0]!.length > a[0]!.length ? b : a,
  );
  const [, south, , north] = boxOf(rings);
  const y = (south + north) / 2;
  const xs = rings.flatMap((ring) => crossings(ring, y)).sort((a, b) => a - b);
  let [widest, point]: [number, Position?] = [0];
  for (let i = 1; i < xs.length; i += 2) {
    const width = xs[i]! - xs[i - 1]!;
    if (width > widest) [widest, point] = [width, [xs[i]! - width / 2, y]];
  }
  return point;
}

/** The index of the first of these points, sorted by longitude, that is not west of `x`. */
function firstFrom(probes: readonly { point: Position }[], x: number): number {
  let [low, high] = [0, probes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (probes[middle]!.point[0] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

function findNested(
  areas: readonly Area[],
): [inner: Shape, outer: Shape] | undefined {
  const step = Math.ceil(areas.length / MOST_PROBES);
  const probes = areas
    .filter((_, i) => i % step === 0)
    .flatMap((area) => {
      const point = pointIn(area.shape);
      return point ? [{ shape: area.shape, box: area.box, point }] : [];
    })
    .sort((a, b) => a.point[0] - b.point[0]);
  let vertices = 0;
  for (const outer of areas) {
    const [from, to] = [
      firstFrom(probes, outer.box[0]),
      firstFrom(probes, outer.box[2]),
    ];
    for (let i = from; i < to && vertices < MOST_VERTICES; i++) {
      const { shape, box, point } = probes[i]!;
      if (point[1] < outer.box[1] || point[1] > outer.box[3]) continue;
      const slack = SLACK * Math.min(box[2] - box[0], box[3] - box[1]);
      if (shape === outer.shape || !isWithin(box, outer.box, slack)) continue;
      const around = outer.shape.polygons.flat().filter((ring) => {
        vertices += ring.length;
        return encloses(ring, point);
      });
      if (around.length % 2 === 1) return [shape, outer.shape];
    }
  }
  return undefined;
}

export function noteNesting(shapes: readonly Shape[], notes: Notes): void {
  const nested = findNested(
    shapes
      .filter(({ polygons }) => polygons.length > 0)
      .map((shape) => ({
        shape,
        box: boxOf(shape.polygons.map(([outline]) => outline!)),
      })),
  );
  if (!nested) return;
  const [inner, outer] = nested.map(({ key }) => quote(key));
  notes.add(
    'nested-areas',
    `Some areas lie within others, as ${inner} does in ${outer}. If they are parts and their wholes, totals count them twice: keep one level with --where PROPERTY=VALUE.`,
  );
}
