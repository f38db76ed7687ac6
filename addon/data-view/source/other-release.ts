import type { SourceSchema } from '../../model/protocol';
import { dictionaryPart } from '../../model/tile-stamp';
import type { MapSource } from '../map/types';

/** It is new for each page, so that no cache holds an answer from the middle of a deployment. */
const FRESH = `?fresh=${Date.now()}`;

const templateOf = ({ tiles }: MapSource): string | undefined =>
  tiles?.[0]?.replace(FRESH, '');

/** The tiles that each source had when a view first met it under this `url`. */
const firstMet = new WeakMap<MapSource, { url?: string; template?: string }>();

export function noteTiles(source: MapSource): void {
  const { url } = source;
  const known = firstMet.get(source);
  if (source.loaded() && (!known || known.url !== url))
    firstMet.set(source, { url, template: templateOf(source) });
}

/** An app that calls `setTiles` means another tile set, which need only have the same dictionary. Gives the schema for that, if it is news. */
export function schemaAfterSetTiles(
  source: MapSource,
  schema: SourceSchema,
): SourceSchema | undefined {
  const tileStamp = dictionaryPart(schema.tileStamp ?? '') || undefined;
  return tileStamp !== schema.tileStamp &&
    firstMet.get(source)?.template !== templateOf(source)
    ? { ...schema, tileStamp }
    : undefined;
}

/** Has the map fetch its tiles past the caches, once, since reloading the page would not. True while they are on their way. */
export function refetchTiles(source: MapSource): boolean {
  const { url, tiles = [] } = source;
  // On a source with a `url`, tiles that were set would outlast the app's next `setUrl`.
  if (url || !tiles.every((template) => /^https?:[^?]*$/.test(template)))
    return false;
  source.setTiles?.(tiles.map((template) => template + FRESH));
  return !source.loaded();
}
