import { isList } from '../../model/messages';
import { hasCustomScheme } from './http';
import { isArchiveUrl } from './pmtiles';
import { fetchTileJson, packedFormatOf } from './tilejson';

/** A vector source that either engine's `addSource` takes. It carries the dictionary along. */
export type TileSource = {
  type: 'vector';
  tiles: string[];
  minzoom?: number;
  maxzoom?: number;
  bounds?: [number, number, number, number];
  attribution?: string;
};

const SOURCE_KEYS = [
  // What either engine reads.
  'minzoom',
  'maxzoom',
  'bounds',
  'attribution',
  'scheme',
  'promoteId',
  'volatile',
  // What MapLibre reads, besides `encoding`.
  'sparse',
  // What Mapbox GL reads.
  'tilejson',
  'extra_bounds',
  'mapbox_logo',
  'worldview',
  'worldview_default',
  'worldview_options',
  // What a view reads.
  'dict',
  'dict_labels',
  'measures',
  'vector_layers',
  'vector_data_view',
  'strategies',
];

/** `addSource` refuses any other `encoding`. It also refuses any `tileSize` but its default. */
const isKept = ([key, value]: [string, unknown]): boolean =>
  key === 'encoding'
    ? value === 'mvt' || value === 'mlt'
    : SOURCE_KEYS.includes(key) && value !== null;

/** Loads a `tiles.json` as a source whose tile URLs are absolute, as the engines need them. */
export async function tileSource(
  location: string | URL,
  init?: RequestInit,
): Promise<TileSource> {
  const url = String(location);
  if (isArchiveUrl(url))
    throw new Error(
      `${url} is a PMTiles archive, not a TileJSON. Give it as the \`url\` of a vector source, after pmtiles:// on MapLibre.`,
    );
  const { tileJson, base } = await fetchTileJson(url, init);
  const { tiles } = tileJson;
  if (!isList(tiles) || tiles.length === 0)
    throw new Error(`${url} is not a TileJSON: it lists no "tiles".`);
  const format = packedFormatOf(tileJson);
  const { values } = format;
  return {
    ...Object.fromEntries(Object.entries(tileJson).filter(isKept)),
    ...(values?.url && {
      vector_data_view: {
        ...format,
        values: { ...values, url: absolute(values.url, base) },
      },
    }),
    type: 'vector',
    tiles: tiles.map((template) => absolute(String(template), base)),
  };
}

function absolute(template: string, base: string): string {
  const [, archived] = /^pmtiles:\/\/(.*)/.exec(template) ?? [];
  if (archived) return `pmtiles://${absolute(archived, base)}`;
  // `URL` would drop the second colon of `custom://https://…`.
  if (hasCustomScheme(template)) return template;
  return new URL(template, base).href.replace(/%7B([\w-]+)%7D/g, '{$1}');
}
