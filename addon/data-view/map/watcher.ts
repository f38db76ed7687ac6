import type { Diagnostic } from '../types';
import { Camera } from './camera';
import { isFlat } from './ground';
import { hasStyle, holdTilesBack } from './internals';
import { type LayerInfo, readLayer, whyNotDrawn } from './layer';
import { type LoadedTile, TileReader } from './tiles';
import type { MapApi, MapEvent } from './types';

/** What the map shows of a layer, at one moment. */
export interface Scene {
  layer: LayerInfo;
  tiles: LoadedTile[];
  isDrawn: boolean;
  /** Whether the camera has come to rest and all its tiles are in. */
  isFinal: boolean;
  /** Whether it waits only for a frame, which will most likely change nothing. */
  isAlmostFinal: boolean;
  /** Whether data is absent because it failed to load. */
  isPartial: boolean;
  diagnostics: Diagnostic[];
}

export interface MapListener {
  /** The numbers no longer hold. */
  onMove(): void;
  /** The style may have changed. */
  onStyle(): void;
  /** The source's data is being replaced. */
  onNewData(): void;
  /** A tile has arrived. */
  onTile(tile: LoadedTile): void;
  /** It is worth looking again. */
  onChange(): void;
  onRemove(): void;
}

/** Watches one layer of a map. Events are only hints; `read` looks at the map itself. */
export class MapWatcher {
  readonly camera: Camera;
  private readonly tiles: TileReader;
  private readonly handlers: Record<string, (event: MapEvent) => void>;
  private layer?: LayerInfo;
  private layerKey?: string;
  /** The map works out which tiles it needs only as it draws. */
  private needsFrame = false;
  private isWaiting = true;
  /** The last set of mixed zooms that was given a frame to thin out. */
  private lastDrawn?: string;

  constructor(
    private readonly map: MapApi,
    private readonly layerId: string,
    listener: MapListener,
  ) {
    this.camera = new Camera(map);
    this.tiles = new TileReader(map);

    const onMove = (): void => {
      this.camera.moved();
      this.awaitFrame();
      listener.onMove();
    };
    const onSource = (event: MapEvent): void => {
      if (
        !event.sourceId ||
        !hasStyle(map) ||
        event.sourceId !== map.getLayer(layerId)?.source
      )
        return;
      this.tiles.notice(event);
      const arrived =
        event.type === 'sourcedata' &&
        event.tile &&
        this.layer &&
        this.tiles.find(this.layer, event.tile);
      if (arrived) listener.onTile(arrived);
      if (event.type === 'sourcedataloading' && !event.tile) {
        holdTilesBack(map, event.sourceId);
        listener.onNewData();
      }
      // A failure makes the map look for other tiles, and Mapbox draws no frame for it.
      if (
        event.type === 'error' ||
        (event.type === 'sourcedata' && this.changesTiles(event))
      )
        this.awaitFrame();
      listener.onChange();
    };
    this.handlers = {
      movestart: onMove,
      move: onMove,
      resize: onMove,
      moveend: () => {
        this.camera.stopped();
        listener.onChange();
      },
      render: () => {
        if (this.needsFrame || this.isWaiting) listener.onChange();
        this.needsFrame = false;
      },
      styledata: () => listener.onStyle(),
      sourcedata: onSource,
      sourcedataloading: onSource,
      error: onSource,
      remove: () => listener.onRemove(),
    };
    for (const [type, handler] of Object.entries(this.handlers))
      map.on(type, handler);
  }

  awaitFrame(): void {
    this.needsFrame = true;
    this.map.triggerRepaint();
  }

  /** `undefined` while the style is loading. Throws if the layer or its source is lost. */
  read(): Scene | undefined {
    const { map, camera } = this;
    this.isWaiting = !hasStyle(map);
    if (this.isWaiting) return undefined;

    const layer = this.readLayer();
    const isAtRest = camera.isRestless || !(this.needsFrame || map.isMoving());
    const { tiles, isLoading, failedTiles, sourceError } = this.tiles.read(
      layer,
      isAtRest ? camera.revision : undefined,
    );
    // Tiles of several zooms may be stand-ins, which the next frame drops.
    const hasStandIns =
      this.lastDrawn !== String(tiles.map((tile) => tile.key)) &&
      tiles.some((tile) => tile.z !== tiles[0]!.z);
    const notDrawn = whyNotDrawn(layer, map.getZoom());

    const diagnostics = notDrawn ? [notDrawn] : [];
    if (failedTiles > 0)
      diagnostics.push({
        code: 'tile-failed',
        message: `${failedTiles} of the tiles failed to load, so their features are not counted. If the server answers an absent tile with a page, pack with --empty-tiles.`,
      });
    if (sourceError !== undefined)
      diagnostics.push({
        code: 'source-failed',
        message: `The source's newest data failed to load: ${sourceError}`,
      });

    this.isWaiting = !isAtRest || isLoading;
    if (hasStandIns && !this.isWaiting && !camera.isRestless) {
      this.lastDrawn = String(tiles.map((tile) => tile.key));
      this.isWaiting = true;
      this.awaitFrame();
    }
    return {
      layer,
      tiles,
      diagnostics,
      isDrawn: !notDrawn,
      isFinal: !this.isWaiting,
      isAlmostFinal: !isLoading && !map.isMoving() && tiles.length > 0,
      isPartial: failedTiles > 0 || sourceError !== undefined,
    };
  }

  stop(): void {
    for (const [type, handler] of Object.entries(this.handlers))
      this.map.off(type, handler);
  }

  /** Whether the next frame may want other tiles. With their bytes at hand, `read` can tell that of a tile's arrival. */
  private changesTiles({ tile, sourceDataType }: MapEvent): boolean {
    return tile ? !this.tiles.readsBytes : sourceDataType !== 'idle';
  }

  private readLayer(): LayerInfo {
    const layer = readLayer(this.map, this.layerId);
    const key = JSON.stringify([
      { ...layer, source: layer.source.id },
      isFlat(this.map),
      this.map.getRenderWorldCopies(),
    ]);
    if (
      this.layer &&
      (key !== this.layerKey || layer.source !== this.layer.source)
    ) {
      this.camera.moved();
      this.awaitFrame();
    } else if (!this.layer && !this.map.loaded()) this.awaitFrame();
    this.layerKey = key;
    return (this.layer = layer);
  }
}
