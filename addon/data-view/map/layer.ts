import { LAYER_TYPES } from '../../model/layer-types';
import { unknownName } from '../../model/messages';
import type { Diagnostic } from '../../model/types';
import { isHidden } from './internals/style';
import type { MapApi, MapSource } from './types';

export interface LayerInfo {
  id: string;
  type: string;
  source: MapSource;
  /** `undefined` for a GeoJSON source. */
  sourceLayer: string | undefined;
  /** The paint property that classes colour by default. */
  color: string;
  isHidden: boolean;
  minzoom: number;
  maxzoom: number;
}

/** Reads a layer of a loaded style, or throws an error that lists those a view can use. */
export function readLayer(map: MapApi, id: string): LayerInfo {
  const layer = findLayer(map, id);
  if (layer) return layer;
  const usable = map
    .getStyle()
    .layers.filter(({ type }) => type in LAYER_TYPES);
  throw unknownName(
    'layer of features',
    id,
    usable.map((other) => other.id),
  );
}

/** `undefined` if a loaded style has no such layer of features. */
export function findLayer(map: MapApi, id: string): LayerInfo | undefined {
  const layer = map.getLayer(id);
  const source =
    layer?.source === undefined ? undefined : map.getSource(layer.source);
  if (!layer || !source || !LAYER_TYPES[layer.type]) return undefined;
  const isTextOnly =
    layer.type === 'symbol' && !map.getLayoutProperty(id, 'icon-image');
  return {
    id,
    type: layer.type,
    source,
    sourceLayer:
      source.type === 'geojson'
        ? undefined
        : (layer.sourceLayer ?? layer['source-layer']),
    color: isTextOnly ? 'text-color' : LAYER_TYPES[layer.type]!.color,
    isHidden: isHidden(map, id),
    minzoom: layer.minzoom ?? 0,
    maxzoom: layer.maxzoom || Infinity,
  };
}

/** Why the map draws nothing of the layer, if that is so. */
export function whyNotDrawn(
  { id, isHidden, source, minzoom, maxzoom }: LayerInfo,
  zoom: number,
): Diagnostic | undefined {
  if (isHidden)
    return {
      code: 'layer-hidden',
      message: `The layer "${id}" is hidden, so nothing is in view.`,
    };
  const lowest = Math.max(minzoom, source.minzoom ?? 0);
  const limit =
    Math.max(zoom, 0) < lowest
      ? `from zoom ${lowest}`
      : zoom >= maxzoom
        ? `below zoom ${maxzoom}`
        : undefined;
  return limit === undefined
    ? undefined
    : {
        code: 'outside-zoom-range',
        message: `The layer "${id}" is drawn only ${limit}, so nothing is in view.`,
      };
}
