import { readDictionary } from '../shared/dictionary';
import { isList, isRecord, parseJson, toError } from '../shared/messages';
import type { SourceSchema } from '../shared/protocol';
import {
  fetchTileJson,
  flatten,
  packedFormatOf,
  recordIn,
  type TileJson,
} from './tilejson';
import type { Diagnostic, Dictionary, DictionaryLabels } from '../shared/types';
import { sourceRequest } from '../map/internals/requests';
import type { LayerInfo } from '../map/layer';
import type { MapApi } from '../map/types';

const SAMPLED_FEATURES = 200;

/** What the app said about the source, which wins over its TileJSON. */
export interface SourceOptions {
  uniqueId?: string;
  dataProperty?: string;
  dict: Dictionary | null;
  dictLabels?: DictionaryLabels;
}

export interface SourceInfo {
  schema: SourceSchema;
  labels: DictionaryLabels;
  diagnostics: Diagnostic[];
  /** The zooms at which the tiles' maker dropped or merged features. */
  thinnedZooms: number[];
}

/** Returns at once if the source holds its own description. A TileJSON behind a URL is fetched again, because the engines drop the keys that they do not know. */
export function describeSource(
  map: MapApi,
  layer: LayerInfo,
  options: SourceOptions,
): SourceInfo | Promise<SourceInfo> {
  const { source } = layer;
  const spec = source.serialize();
  const inline =
    source.type === 'geojson' ? declareFields(spec['data']) : flatten(spec);
  const { url } = source;
  if (!url || inline['dict']) return toInfo(inline, layer, options);

  return sourceRequest(map, url)
    .then(({ url, headers, credentials }) =>
      fetchTileJson(url, { headers, credentials }),
    )
    .then(
      ({ tileJson }) => toInfo({ ...tileJson, ...inline }, layer, options),
      (error: unknown) => {
        const message = `The source's TileJSON was not read, so give the view \`dict\` if it has packed KPIs. ${toError(error).message}`;
        return toInfo(
          inline,
          layer,
          options,
          options.dict ? [] : [{ code: 'tilejson-unreadable', message }],
        );
      },
    );
}

/** GeoJSON declares no fields, and a sparse one may be in none of the loaded tiles. A sample of the data names most. */
function declareFields(data: unknown): TileJson {
  const features =
    isRecord(data) && isList(data['features'])
      ? (data['features'] as { properties?: object | null }[])
      : [];
  const stride = Math.ceil(features.length / SAMPLED_FEATURES);
  const fields: Record<string, string> = {};
  for (let i = 0; i < features.length; i += stride)
    for (const name in features[i]?.properties) fields[name] = '';
  return { vector_layers: [{ fields }] };
}

function toInfo(
  tileJson: TileJson,
  { source, sourceLayer }: LayerInfo,
  options: SourceOptions,
  diagnostics: Diagnostic[] = [],
): SourceInfo {
  const format = packedFormatOf(tileJson);
  const orReport = <Result>(read: () => Result, fallback: Result): Result => {
    try {
      return read();
    } catch (error) {
      diagnostics.push({
        code: 'dictionary-unreadable',
        message: toError(error).message,
      });
      return fallback;
    }
  };
  const dict =
    options.dict ??
    (tileJson['dict']
      ? orReport(() => readDictionary(tileJson['dict']), null)
      : null);
  const promoteId = isRecord(source.promoteId)
    ? source.promoteId[sourceLayer ?? '']
    : source.promoteId;
  const declared = listIn(tileJson['vector_layers']).find(
    (layer) => layer['id'] === sourceLayer,
  );

  return {
    schema: {
      sourceLayer,
      dict,
      uniqueId: options.uniqueId ?? format.id,
      promoteId: typeof promoteId === 'string' ? promoteId : undefined,
      dataProperty:
        options.dataProperty ??
        format.data ??
        (dict || tileJson['dict'] ? 'data' : undefined),
      fields: recordIn(declared?.['fields'], '"fields"') as Record<
        string,
        string
      >,
    },
    labels:
      options.dictLabels ??
      (orReport(
        () => recordIn(tileJson['dict_labels'], '"dict_labels"'),
        {},
      ) as DictionaryLabels),
    diagnostics,
    thinnedZooms: listIn(tileJson['strategies']).flatMap((strategies, zoom) =>
      Object.keys(strategies).some((name) =>
        /dropped|coalesced|tiny/.test(name),
      )
        ? zoom
        : [],
    ),
  };
}

function listIn(value: unknown): Record<string, unknown>[] {
  const list =
    typeof value === 'string'
      ? parseJson(value, "A list in the source's TileJSON")
      : value;
  return isList(list) ? list.map((item) => (isRecord(item) ? item : {})) : [];
}
