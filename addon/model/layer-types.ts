interface LayerType {
  /** The paint property that classes colour unless a style names another. */
  color: string;
  /** The opacities that hide a feature. Without any, only the layer's filter can. */
  opacities: string[];
}

/** The kinds of layer that a view can attach to. */
export const LAYER_TYPES: Record<string, LayerType> = {
  fill: { color: 'fill-color', opacities: ['fill-opacity'] },
  line: { color: 'line-color', opacities: ['line-opacity'] },
  circle: {
    color: 'circle-color',
    opacities: ['circle-opacity', 'circle-stroke-opacity'],
  },
  symbol: { color: 'icon-color', opacities: ['icon-opacity', 'text-opacity'] },
  'fill-extrusion': { color: 'fill-extrusion-color', opacities: [] },
  heatmap: { color: 'heatmap-color', opacities: ['heatmap-weight'] },
};

export const NO_DATA_COLOR = '#c4c8cc';

/** Starts every name that a view leaves in a map's style or feature state. */
export const NAME_PREFIX = 'vector-data-view-';
