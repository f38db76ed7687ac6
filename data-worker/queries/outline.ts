import { latitudeAt, longitudeAt } from '../../addon/model/mercator';
import type { Outline } from '../../addon/model/protocol';
import type { Bounds, FeatureId } from '../../addon/model/types';
import type { Selection } from '../selection/selection';
import type { FeatureRows } from '../rows/feature-rows';
import { pathsOf, POINT } from '../tiles/outlines';
import type { Tile } from '../tiles/tile';
import { boxOf } from '../visibility/region';
import type { RowQuery } from './plan';

type Point = [x: number, y: number];

/** A feature's shape in degrees, without the edges along which tiles cut it. */
export function outline(
  { loaded }: Selection,
  { id }: { id: FeatureId },
): RowQuery<Outline> {
  return { columns: [], compute: () => outlineOf(loaded.features, id) };
}

/** West, south, east and north. A shape on both sides of the date line reaches past -180. */
export function bounds(
  { loaded }: Selection,
  { id }: { id: FeatureId },
): RowQuery<Bounds | undefined> {
  const compute = (): Bounds | undefined => {
    const { points, lines } = outlineOf(loaded.features, id, (path) => [path]);
    const all = [...points, ...lines.flat()] as Point[];
    const [plain, across] = [
      all,
      all.map(([x, y]): Point => [x > 0 ? x - 360 : x, y]),
    ].map(boxOf);
    const { left, top, right, bottom } =
      across!.right - across!.left < plain!.right - plain!.left - 1
        ? across!
        : plain!;
    return all.length > 0 ? [left, top, right, bottom] : undefined;
  };
  return { columns: [], compute };
}

function outlineOf(
  features: FeatureRows,
  id: FeatureId,
  cut = stretchesInside,
): Outline {
  const row = features.rowOf(id);
  const shape: Outline = { points: [], lines: [] };

  features.tiles.forEach((tile, tileIndex) => {
    const toDegrees = ([x, y]: Point): number[] => [
      longitudeAt((tile.x + x / tile.extent) / 2 ** tile.z),
      latitudeAt((tile.y + y / tile.extent) / 2 ** tile.z),
    ];
    features.identity.rowsByTile[tileIndex]!.forEach(
      (fragmentRow, fragment) => {
        if (fragmentRow !== row) return;
        const type = tile.types[fragment]!;
        for (const path of pathsOf(tile.outlines, fragment, type)) {
          if (type === POINT) shape.points.push(toDegrees(path[0]!));
          else
            shape.lines.push(
              ...cut(path, tile).map((stretch) => stretch.map(toDegrees)),
            );
        }
      },
    );
  });
  return shape;
}

function stretchesInside(path: Point[], { extent }: Tile): Point[][] {
  const stretches: Point[][] = [[]];
  for (const to of path) {
    const from = stretches.at(-1)!.at(-1);
    const isOutside =
      from &&
      ([0, 1] as const).some(
        (axis) =>
          Math.max(from[axis], to[axis]) <= 0 ||
          Math.min(from[axis], to[axis]) >= extent,
      );
    if (isOutside) stretches.push([to]);
    else stretches.at(-1)!.push(to);
  }
  return stretches.filter((stretch) => stretch.length > 1);
}
