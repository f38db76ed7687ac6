import { latitudeAt, longitudeAt } from '../../addon/model/mercator';
import type { Outline } from '../../addon/model/protocol';
import type { Bounds, FeatureId } from '../../addon/model/types';
import type { Selection } from '../selection';
import type { FeatureTable } from '../rows/table';
import { pathsOf, POINT } from '../tiles/outlines';
import type { Tile } from '../tiles/tile';
import { boxOf } from '../visibility/region';
import type { QueryPlan } from './plan';

type Point = [x: number, y: number];

/** A feature's shape in degrees, without the edges along which tiles cut it. */
export function outline(
  { table }: Selection,
  { id }: { id: FeatureId },
): QueryPlan<Outline> {
  return { columns: [], compute: () => outlineOf(table, id) };
}

/** West, south, east and north. A shape on both sides of the date line reaches past -180. */
export function bounds(
  { table }: Selection,
  { id }: { id: FeatureId },
): QueryPlan<Bounds | undefined> {
  const compute = (): Bounds | undefined => {
    const { points, lines } = outlineOf(table, id, (path) => [path]);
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
  table: FeatureTable,
  id: FeatureId,
  cut = stretchesInside,
): Outline {
  const row = table.rowOf(id);
  const shape: Outline = { points: [], lines: [] };

  table.tiles.forEach((tile, tileIndex) => {
    const toDegrees = ([x, y]: Point): number[] => [
      longitudeAt((tile.x + x / tile.extent) / 2 ** tile.z),
      latitudeAt((tile.y + y / tile.extent) / 2 ** tile.z),
    ];
    table.identity.rowsByTile[tileIndex]!.forEach((fragmentRow, fragment) => {
      if (fragmentRow !== row) return;
      const type = tile.types[fragment]!;
      for (const path of pathsOf(tile.outlines, fragment, type)) {
        if (type === POINT) shape.points.push(toDegrees(path[0]!));
        else
          shape.lines.push(
            ...cut(path, tile).map((stretch) => stretch.map(toDegrees)),
          );
      }
    });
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
