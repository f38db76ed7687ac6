import { isText } from '../../model/checks';
import { isList, isRecord, must } from '../../model/messages';
import type { ValueFiles } from '../../model/protocol';
import type { Dictionary } from '../../model/types';
import { archiveIn } from './pmtiles';
import { packedFormatOf, type TileJson } from './tilejson';

const isCount = (value: unknown): boolean =>
  Number.isInteger(value) && (value as number) > 0;

/** The files of a tile set in the columns layout. `location` is where its description came from, if not from the style. */
export function valueFilesOf(
  tileJson: TileJson,
  dict: Dictionary | null,
  location: string | undefined,
): ValueFiles | undefined {
  const { id, features, values } = packedFormatOf(tileJson);
  if (values === undefined) return undefined;
  const files = { properties: [], ...values, id, features } as ValueFiles;
  const { url, release, blockRows, runWidth, along, properties } = files;
  must(
    isRecord(values) &&
      [id, url, release].every(isText) &&
      [features, blockRows, runWidth].every(isCount) &&
      isList(properties) &&
      (along === undefined || !dict || Object.hasOwn(dict, along)),
    'The TileJSON\'s "vector_data_view"',
    'as pack writes it, with id, features and values',
    { id, features, values },
  );
  const { tiles } = tileJson;
  const base = location ?? (isList(tiles) ? String(tiles[0]) : '');
  const folder = new URL(
    archiveIn(base) ?? base.split('{')[0]!,
    document.baseURI,
  );
  return { ...files, url: new URL(url, folder).href };
}
