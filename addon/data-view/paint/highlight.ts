import { hasStyle } from '../map/internals/style';
import type { MapApi } from '../map/types';
import type { Outline } from '../../model/protocol';

// A dark line on a light one shows against any colour.
const STROKES = [
  ['casing', '#ffffff', 5],
  ['stroke', '#111418', 2],
] as const;
const RING_RADIUS = 14;

/** Outlines one feature, from a source of its own so that no tile reloads. */
export class Highlight {
  private readonly layerIds: string[] = [];

  constructor(
    private readonly map: MapApi,
    private readonly sourceId: string,
  ) {}

  /** False too after a new style has swept it away. */
  get isShown(): boolean {
    return (
      hasStyle(this.map) && this.map.getSource(this.sourceId) !== undefined
    );
  }

  show({ points, lines }: Outline): void {
    const { map, sourceId: source } = this;
    this.hide();
    if (!hasStyle(map) || points.length + lines.length === 0) return;
    const geometries = [
      { type: 'MultiPoint', coordinates: points },
      { type: 'MultiLineString', coordinates: lines },
    ];
    const features = geometries.map((geometry) => ({
      type: 'Feature',
      properties: {},
      geometry,
    }));
    map.addSource(source, {
      type: 'geojson',
      data: { type: 'FeatureCollection', features },
    });

    for (const [name, color, width] of STROKES) {
      const id = `${source}-${name}`;
      const ring = {
        'circle-opacity': 0,
        'circle-radius': RING_RADIUS - width / 2,
        'circle-stroke-color': color,
        'circle-stroke-width': width,
      };
      const line = { 'line-color': color, 'line-width': width };
      map.addLayer(
        points.length > 0
          ? { id, source, type: 'circle', paint: ring }
          : {
              id,
              source,
              type: 'line',
              paint: line,
              layout: { 'line-join': 'round' },
            },
      );
      this.layerIds.push(id);
    }
  }

  hide(): void {
    const { map, sourceId } = this;
    const layerIds = this.layerIds.splice(0);
    if (!hasStyle(map)) return;
    for (const id of layerIds) if (map.getLayer(id)) map.removeLayer(id);
    if (map.getSource(sourceId)) map.removeSource(sourceId);
  }
}
