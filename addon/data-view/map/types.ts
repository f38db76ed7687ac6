import type { MapFeature } from '../../model/protocol';
import type { FeatureId, MapLike } from '../../model/types';

export interface MapEvent {
  type: string;
  sourceId?: string;
  sourceDataType?: string;
  /** The engine's own object, which `internals/tiles.ts` reads. */
  tile?: object;
  error?: { message: string };
  point?: Point;
  /** Present when a person caused it. */
  originalEvent?: Event;
}

export interface MapLayer {
  type: string;
  source?: string;
  sourceLayer?: string;
  /** Mapbox GL 3 gives a layer as its style spells it. */
  'source-layer'?: string;
  minzoom?: number;
  maxzoom?: number;
}

export interface MapSource {
  id: string;
  type: string;
  url?: string;
  tiles?: string[];
  minzoom?: number;
  maxzoom?: number;
  bounds?: number[];
  encoding?: string;
  promoteId?: unknown;
  loaded(): boolean;
  serialize(): Record<string, unknown>;
  setData(data: unknown): unknown;
  setTiles?(tiles: string[]): unknown;
}

export interface StateTarget {
  source: string;
  sourceLayer?: string;
  id: FeatureId;
}

export interface LngLat {
  lng: number;
  lat: number;
}

interface Point {
  x: number;
  y: number;
}

/** The public methods that a view uses, which both engines share. */
export interface MapApi extends MapLike {
  on(type: string, listener: (event: MapEvent) => void): unknown;
  once(type: string, listener: () => void): unknown;
  off(type: string, listener: (event: MapEvent) => void): unknown;
  fire(event: MapEvent | string, properties?: object): unknown;

  loaded(): boolean;
  isMoving(): boolean;
  isSourceLoaded(id: string): boolean;

  jumpTo(camera: object): unknown;
  fitBounds(bounds: number[], options: object): unknown;
  cameraForBounds(bounds: number[]): { zoom?: number } | undefined;

  getContainer(): HTMLElement;
  getCanvasContainer?(): HTMLElement;
  getPitch(): number;
  getBearing(): number;
  getVerticalFieldOfView?(): number;
  getZoom(): number;
  getPadding(): object;
  getWorldview?(): string | null | undefined;
  getCenter(): LngLat;
  getRenderWorldCopies(): boolean;
  getProjection?(): { type?: unknown; name?: string } | undefined;
  getTerrain?(): { source: string } | null | undefined;
  project(lngLat: LngLat): Point;
  unproject(point: [number, number]): LngLat;

  getStyle(): { layers: { id: string; type: string }[] };
  getGlobalState?(): Record<string, unknown>;
  getLayer(id: string): MapLayer | undefined;
  addLayer(layer: object, before?: string): unknown;
  removeLayer(id: string): unknown;
  getSource(id: string): MapSource | undefined;
  addSource(id: string, source: object): unknown;
  removeSource(id: string): unknown;

  getFilter(layer: string): unknown;
  setFilter(layer: string, filter: unknown): unknown;
  getLayoutProperty(layer: string, name: string): unknown;
  getPaintProperty(layer: string, name: string): unknown;
  setPaintProperty(layer: string, name: string, value: unknown): unknown;
  setFeatureState(target: StateTarget, state: Record<string, unknown>): unknown;
  removeFeatureState(target: StateTarget, key: string): unknown;

  queryRenderedFeatures(
    pointOrBox: [number, number] | [number, number][],
    options: { layers: string[] },
  ): MapFeature[];
  querySourceFeatures(
    source: string,
    options: { sourceLayer?: string },
  ): MapFeature[];
}
