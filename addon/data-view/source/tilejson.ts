import type { ColumnFiles } from '../../model/column-files';
import { FORMAT_VERSION } from '../../model/format-version';
import { isRecord, must, parseJson } from '../../model/messages';
import { fetchOk } from './http';

export type TileJson = Record<string, unknown>;

export async function fetchTileJson(
  url: string,
  init?: RequestInit,
): Promise<{ tileJson: TileJson; base: string }> {
  // A cached description would outlast its tiles, and a reload of the page too.
  const response = await fetchOk(url, { cache: 'no-cache', ...init });
  const text = await response.text();
  if (/^\s*</.test(text))
    throw new Error(
      `${url} is a web page, not a TileJSON. Servers often send one for a missing file, so check the path.`,
    );
  return {
    tileJson: toTileJson(parseJson(text, url), url),
    base: response.url || url,
  };
}

export function toTileJson(json: unknown, url: string): TileJson {
  must(isRecord(json), `The TileJSON of ${url}`, 'an object', json);
  return flatten(json);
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
  features?: number;
  geometry?: string[];
  start?: Record<string, string>;
  tileStamp?: string;
  values?: Partial<ColumnFiles>;
} {
  const format = recordIn(tileJson['vector_data_view'], '"vector_data_view"');
  if (Number(format['version']) > FORMAT_VERSION) {
    throw new Error(
      `These tiles are in format ${Number(format['version'])}, and this release reads up to ${FORMAT_VERSION}. Upgrade ember-vector-data-view.`,
    );
  }
  return format;
}
