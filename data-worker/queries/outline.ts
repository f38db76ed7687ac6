import { latitudeAt, longitudeAt } from '../../addon/data-view/shared/mercator';
import type { Outline } from '../../addon/data-view/shared/protocol';
import type { FeatureId } from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';
import type { FeatureTable } from '../table/table';
import { pathsOf, POINT } from '../tiles/outlines';
import type { Tile } from '../tiles/tile';
import type { QueryPlan } from './plan';

type Point = [x: number, y: number];

/** A feature's shape in degrees, without the edges along which tiles cut it. */
export function outline(
  { table }: Selection,
  { id }: { id: FeatureId },
): QueryPlan<Outline> {
  return { columns: [], compute: () => outlineOf(table, id) };
}

function outlineOf(table: FeatureTable, id: FeatureId): Outline {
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
            ...stretchesInside(path, tile).map((stretch) =>
              stretch.map(toDegrees),
            ),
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
