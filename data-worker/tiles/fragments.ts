// What tells fragments apart when their ids do not: their properties, plain or packed.
import type { Value } from '../../addon/model/types';
import { asText } from '../value';
import { propertyOf, type Tile } from './tile';

export function haveSameProperties(
  a: Tile,
  fragmentA: number,
  b: Tile,
  fragmentB: number,
): boolean {
  for (const tile of [a, b]) {
    for (const name of tile.properties.keys()) {
      if (
        !Object.is(
          propertyOf(a, fragmentA, name),
          propertyOf(b, fragmentB, name),
        )
      )
        return false;
    }
  }
  const [cubeA, cubeB] = [a.packed?.cube, b.packed?.cube];
  const width = Math.max(cubeA?.width ?? 0, cubeB?.width ?? 0);
  for (let column = 0; column < width; column++) {
    if (
      !Object.is(
        cubeA?.get(fragmentA, column) ?? NaN,
        cubeB?.get(fragmentB, column) ?? NaN,
      )
    )
      return false;
  }
  return true;
}

/** A property as the map's expressions see it, be it plain or the packed `dataProperty`. */
export function anyPropertyOf(
  tile: Tile,
  fragment: number,
  name: string,
  dataProperty: string | undefined,
): Value | undefined {
  return name === dataProperty
    ? tile.packed?.textOf?.(fragment)
    : propertyOf(tile, fragment, name);
}

/** Whether a fragment has the properties of a feature that the map has picked. */
export function matchesProperties(
  tile: Tile,
  fragment: number,
  properties: Record<string, unknown>,
  dataProperty: string | undefined,
): boolean {
  const names = [
    ...tile.properties.keys(),
    ...(tile.packed?.textOf ? [dataProperty!] : []),
  ];
  return names.every(
    (name) =>
      asText(anyPropertyOf(tile, fragment, name, dataProperty)) ===
      asText(properties[name]),
  );
}

/** Lets the tile's bytes go, once its cube is decoded. */
export function releasePackedText({ packed }: Tile): void {
  if (packed) packed.textOf = undefined;
}

export function hasReleasedPackedText({ packed }: Tile): boolean {
  return packed !== undefined && !packed.textOf;
}
