import { readDictionary } from '../../model/dictionary';
import { checkMeasures } from '../../model/measures';
import {
  isList,
  isRecord,
  must,
  parseJson,
  toError,
} from '../../model/messages';
import type { SourceSchema } from '../../model/protocol';
import { loadMetadata, metadataUrlOf } from './metadata';
import { promotedProperty } from './promote-id';
import { flatten, packedFormatOf, recordIn, type TileJson } from './tilejson';
import { valueFilesOf } from './value-files';
import type {
  Diagnostic,
  Dictionary,
  DictionaryLabels,
  Measures,
} from '../../model/types';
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
  measures?: Measures;
  diagnostics: Diagnostic[];
  /** The zooms at which the tiles' maker dropped or merged features. */
  thinnedZooms: number[];
}

/** Returns at once if the source holds its own description. What it holds wins over what its URL gives. */
export function describeSource(
  map: MapApi,
  layer: LayerInfo,
  options: SourceOptions,
): SourceInfo | Promise<SourceInfo> {
  const { source } = layer;
  const inline = inlineMetadataOf(layer);
  const url = metadataUrlOf(source);
  if (!url) return toInfo(inline, layer, options);

  return loadMetadata(map, source, url).then(({ tileJson, failure }) => {
    // What another release adds, such as its measures, does not describe these values.
    const isOfAnother =
      releaseIn(inline) &&
      releaseIn(tileJson) &&
      releaseIn(inline) !== releaseIn(tileJson);
    const info = toInfo(
      { ...(!isOfAnother && tileJson), ...inline },
      layer,
      options,
      url,
    );
    // A source that lists its own layers has been given the metadata by the app.
    if (failure && !inline['vector_layers'])
      info.diagnostics.push({
        code: 'tilejson-unreadable',
        message: `The source's metadata was not read, so the view cannot tell whether the tiles were thinned.${info.schema.dict ? '' : ' Give it `dict` if they have packed KPIs.'} ${failure.message}`,
      });
    return info;
  });
}

/** What can be said at once of a source that holds its own dictionary, while the rest of its metadata loads. */
export function describeAhead(
  layer: LayerInfo,
  options: SourceOptions,
): SourceInfo | undefined {
  const inline = inlineMetadataOf(layer);
  return inline['dict'] ? toInfo(inline, layer, options) : undefined;
}

function releaseIn(tileJson: TileJson): string {
  const { tileStamp = '', values } = packedFormatOf(tileJson);
  return tileStamp + (values?.release ?? '');
}

function inlineMetadataOf({ source }: LayerInfo): TileJson {
  const spec = source.serialize();
  // In Mapbox GL 3, a vector source's `data` is its TileJSON.
  return source.type === 'geojson'
    ? declareFields(spec['data'])
    : { ...flatten(spec['data']), ...flatten(spec) };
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
  layer: LayerInfo,
  options: SourceOptions,
  url?: string,
): SourceInfo {
  const { sourceLayer } = layer;
  const format = packedFormatOf(tileJson);
  const promoted = promotedProperty(layer);
  const diagnostics = promoted.diagnostic ? [promoted.diagnostic] : [];
  /** Reads one key of the TileJSON, which may be JSON text. A broken one is reported. */
  const read = <Result>(
    key: string,
    code: string,
    convert: (value: unknown) => Result,
  ): Result | undefined => {
    const value = tileJson[key];
    if (!value) return undefined;
    try {
      return convert(
        typeof value === 'string' ? parseJson(value, `"${key}"`) : value,
      );
    } catch (error) {
      diagnostics.push({ code, message: toError(error).message });
      return undefined;
    }
  };
  const dict =
    options.dict ??
    read('dict', 'dictionary-unreadable', () =>
      readDictionary(tileJson['dict']),
    ) ??
    null;
  const fields = read('vector_layers', 'tilejson-unreadable', (layers) =>
    fieldsIn(layers, sourceLayer),
  );

  return {
    schema: {
      sourceLayer,
      dict,
      uniqueId: options.uniqueId ?? format.id,
      promoteId: promoted.name,
      dataProperty:
        options.dataProperty ??
        format.data ??
        (dict || tileJson['dict'] ? 'data' : undefined),
      fields: fields ?? {},
      files: valueFilesOf(tileJson, dict, url),
      // Before it stamped tiles, `pack` already wrote `features`. A description by hand has neither.
      tileStamp:
        format.tileStamp?.toString() ?? (format.features ? '' : undefined),
    },
    labels:
      options.dictLabels ??
      read('dict_labels', 'dictionary-unreadable', toLabels) ??
      {},
    measures: read('measures', 'measures-unreadable', checkMeasures),
    thinnedZooms:
      read('strategies', 'tilejson-unreadable', thinnedZoomsIn) ?? [],
    diagnostics,
  };
}

function fieldsIn(
  layers: unknown,
  sourceLayer: string | undefined,
): Record<string, string> {
  const declared = recordsIn(layers, '"vector_layers"').find(
    (layer) => layer['id'] === sourceLayer,
  );
  return recordIn(declared?.['fields'], '"fields"') as Record<string, string>;
}

function toLabels(labels: unknown): DictionaryLabels {
  must(isRecord(labels), '"dict_labels"', 'an object', labels);
  return labels as DictionaryLabels;
}

/** Tippecanoe lists, for each zoom, what it did to make the tiles fit. */
function thinnedZoomsIn(strategies: unknown): number[] {
  return recordsIn(strategies, '"strategies"').flatMap((used, zoom) =>
    Object.keys(used).some((name) => /dropped|coalesced|tiny/.test(name))
      ? zoom
      : [],
  );
}

function recordsIn(list: unknown, subject: string): Record<string, unknown>[] {
  must(isList(list), subject, 'a list', list);
  return list.map((item) => (isRecord(item) ? item : {}));
}
