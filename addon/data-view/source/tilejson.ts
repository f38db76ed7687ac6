import { FORMAT_VERSION } from '../shared/format-version';
import { isList, isRecord, parseJson } from '../shared/messages';

const TIMEOUT = 30_000;

export type TileJson = Record<string, unknown>;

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
  'minzoom',
  'maxzoom',
  'bounds',
  'attribution',
  'scheme',
  'dict',
  'dict_labels',
  'vector_layers',
  'vector_data_view',
  'strategies',
];

/** Loads a `tiles.json` as a source whose tile URLs are absolute, as the engines need them. */
export async function tileSource(
  url: string | URL,
  init?: RequestInit,
): Promise<TileSource> {
  const { tileJson, base } = await fetchTileJson(String(url), init);
  const { tiles } = tileJson;
  if (!isList(tiles) || tiles.length === 0)
    throw new Error(`${String(url)} is not a TileJSON: it lists no "tiles".`);
  packedFormatOf(tileJson);
  return {
    ...Object.fromEntries(
      Object.entries(tileJson).filter(
        ([key, value]) => SOURCE_KEYS.includes(key) && value !== null,
      ),
    ),
    type: 'vector',
    tiles: tiles.map((template) =>
      new URL(String(template), base).href.replace(/%7B([\w-]+)%7D/g, '{$1}'),
    ),
  };
}

export async function fetchTileJson(
  url: string,
  init?: RequestInit,
): Promise<{ tileJson: TileJson; base: string }> {
  const response = await fetch(url, {
    signal: AbortSignal.timeout(TIMEOUT),
    ...init,
  }).catch((cause: unknown) => {
    throw new Error(`${url} could not be fetched: ${String(cause)}`, { cause });
  });
  if (!response.ok)
    throw new Error(
      `${url} could not be fetched: the server answered ${response.status}.`,
    );
  const text = await response.text();
  if (/^\s*</.test(text))
    throw new Error(
      `${url} is a web page, not a TileJSON. Servers often send one for a missing file, so check the path.`,
    );
  return {
    tileJson: flatten(parseJson(text, url)),
    base: response.url || url,
  };
}

/** MBTiles keeps what TileJSON has no key for inside a `json` entry. */
export function flatten(given: unknown): TileJson {
  const tileJson = isRecord(given) ? given : {};
  return {
    ...recordIn(tileJson['json'], 'The TileJSON\'s "json"'),
    ...tileJson,
  };
}

/** An object that may be given as JSON text. */
export function recordIn(
  value: unknown,
  subject: string,
): Record<string, unknown> {
  const parsed = typeof value === 'string' ? parseJson(value, subject) : value;
  return isRecord(parsed) ? parsed : {};
}

/** What `pack` noted about its tiles. */
export function packedFormatOf(tileJson: TileJson): {
  id?: string;
  data?: string;
} {
  const format = recordIn(tileJson['vector_data_view'], '"vector_data_view"');
  if (Number(format['version']) > FORMAT_VERSION) {
    throw new Error(
      `These tiles are in format ${Number(format['version'])}, and this release reads up to ${FORMAT_VERSION}. Upgrade ember-vector-data-view.`,
    );
  }
  return format;
}
