import { NO_DATA_COLOR } from '../../model/layer-types';
import { isList } from '../../model/messages';
import { packedFormatOf, type TileJson } from '../source/tilejson';

export interface LayerSpec {
  id: string;
  type: string;
  [key: string]: unknown;
}

const EDGE = 'rgba(30, 41, 59, 0.3)';

/** How each kind of shape is drawn until a style colours it. */
const LOOKS = {
  polygon: {
    geometry: 'Polygon',
    type: 'fill',
    paint: { 'fill-color': NO_DATA_COLOR, 'fill-outline-color': EDGE },
  },
  line: {
    geometry: 'LineString',
    type: 'line',
    paint: { 'line-color': NO_DATA_COLOR, 'line-width': 2.5 },
  },
  point: {
    geometry: 'Point',
    type: 'circle',
    paint: {
      'circle-color': NO_DATA_COLOR,
      'circle-radius': ['interpolate', ['linear'], ['zoom'], 1, 3, 5, 6],
      'circle-stroke-width': 0.75,
      'circle-stroke-color': EDGE,
    },
  },
};

type Kind = keyof typeof LOOKS;

/** A layer for each kind of shape, from the bottom up. The one for the commonest kind has the source's `id`. */
export function layersFor(
  tileJson: TileJson,
  id: string,
  url: string,
): LayerSpec[] {
  const { geometry } = packedFormatOf(tileJson);
  const { vector_layers: listed } = tileJson;
  const name = isList(listed) && (listed[0] as { id?: string } | undefined)?.id;
  const kinds = (Object.keys(LOOKS) as Kind[]).filter((kind) =>
    geometry?.includes(kind),
  );
  if (!name || kinds.length === 0)
    throw new Error(
      `${url} does not say what shapes it holds, as \`pack\` does. Pack it again, or add its source and a layer yourself, and give the view \`layer\`.`,
    );
  return kinds.map((kind) => ({
    id: kind === geometry![0] ? id : `${id}-${kind}s`,
    type: LOOKS[kind].type,
    source: id,
    'source-layer': name,
    paint: LOOKS[kind].paint,
    // A layer would also draw the other kinds, such as a circle at each corner of a polygon.
    ...(kinds.length > 1 && { filter: ['==', '$type', LOOKS[kind].geometry] }),
  }));
}
