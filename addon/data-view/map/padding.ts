import { isRecord, must } from '../../model/messages';
import type { Padding } from '../../model/types';
import type { MapApi } from './types';

export type Sides = Record<'top' | 'right' | 'bottom' | 'left', number>;

export const NO_PADDING: Sides = { top: 0, right: 0, bottom: 0, left: 0 };

/** Checks the option, and returns what reads it, since the map's own padding may change. */
export function paddingReader(
  map: MapApi,
  given: Padding | undefined,
): () => Sides {
  if (given === true) return () => ({ ...NO_PADDING, ...map.getPadding() });
  const sides = { ...NO_PADDING };
  const names = Object.keys(sides) as (keyof Sides)[];
  for (const name of names) {
    const pixels: unknown = isRecord(given)
      ? (given[name] ?? 0)
      : given === false
        ? 0
        : (given ?? 0);
    must(
      typeof pixels === 'number' && pixels >= 0 && pixels < Infinity,
      'The option `padding`',
      'pixels, { top, right, bottom, left } or true',
      given,
    );
    sides[name] = pixels;
  }
  return () => sides;
}
