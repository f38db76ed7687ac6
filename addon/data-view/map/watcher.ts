import type { Diagnostic } from '../../model/types';
import { Camera } from './camera';
import { hasStyle } from './internals/style';
import { holdTilesBack } from './internals/tile-managers';
import { findLayer, type LayerInfo, readLayer, whyNotDrawn } from './layer';
import type { Sides } from './padding';
import { SourceProgresses } from './source-progress';
import { surfaceKeyOf, terrainSourceOf } from './surface';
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
  /** Differs whenever the layer does. */
  layerKey: string;
  /** Differs whenever the projection or the terrain does. */
  surfaceKey: string;
  /** Why the map must draw a frame before the scene can be final, if it must. */
  wantsFrame?: 'layer-changed' | 'map-loading' | 'mixed-zooms';
}

/** How long a scene that is not final waits for an event. */
const QUIET_MS = 250;

type SceneIdentity = Pick<Scene, 'layer' | 'layerKey' | 'surfaceKey'>;

export interface MapListener {
  /** The numbers no longer hold. */
  onMove(): void;
  /** The style may have changed. */
  onStyle(): void;
  /** The source's data is being replaced. */
  onNewData(): void;
  /** A tile has arrived. */
  onTile(tile: LoadedTile): void;
  /** Something may have changed. */
  onChange(): void;
  onRemove(): void;
}

const keysOf = (tiles: LoadedTile[]): string =>
  String(tiles.map((tile) => tile.key));

const layerKeyOf = (layer: LayerInfo): string =>
  JSON.stringify({ ...layer, source: layer.source.id });

/** Watches one layer of a map. Events are only hints: `read` looks at the map itself, and `follow` acts on what it found. */
export class MapWatcher {
  readonly camera: Camera;
  private readonly tiles: TileReader;
  private readonly progresses: SourceProgresses;
  private readonly handlers: Record<string, (event: MapEvent) => void>;
  private followed?: SceneIdentity;
  /** The map works out which tiles it needs only as it draws. */
  private needsFrame = false;
  /** Whether the last scene was not final, so that any frame may change it. */
  private isWaiting = true;
  /** The last set of tiles of mixed zooms that has been given a frame. */
  private lastDrawn?: string;
  private lookAgain?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly map: MapApi,
    private readonly layerId: string,
    padding: () => Sides,
    listener: MapListener,
  ) {
    this.camera = new Camera(map, padding);
    this.progresses = new SourceProgresses(map);
    this.tiles = new TileReader(map, this.progresses);

    const onMove = (): void => {
      this.camera.moved();
      this.awaitFrame();
      listener.onMove();
    };
    const onSource = (event: MapEvent): void => {
      const { sourceId } = event;
      if (!sourceId || !hasStyle(map)) return;
      const isTerrain = sourceId === terrainSourceOf(map);
      if (!isTerrain && sourceId !== map.getLayer(layerId)?.source) return;
      const source = map.getSource(sourceId);
      if (source) this.progresses.of(source).notice(event);
      if (isTerrain)
        return event.sourceDataType === 'idle' ? undefined : onMove();

      this.tiles.notice(event);
      const arrived =
        event.type === 'sourcedata' &&
        event.tile &&
        this.followed &&
        this.tiles.find(this.followed.layer, event.tile);
      if (arrived) listener.onTile(arrived);
      if (event.type === 'sourcedataloading' && !event.tile) {
        holdTilesBack(map, sourceId);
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
      terrain: onMove,
      moveend: () => {
        this.camera.stopped();
        listener.onChange();
      },
      render: () => {
        if (this.noticeGroundMove()) return onMove();
        if (this.needsFrame || this.isWaiting) listener.onChange();
        this.needsFrame = false;
      },
      styledata: () => {
        this.noticeLayerChange();
        listener.onStyle();
      },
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

  /** `undefined` while the style is loading. Throws if the layer or its source is lost. It changes nothing. */
  read(): Scene | undefined {
    const { map, camera } = this;
    if (!hasStyle(map)) return undefined;

    const layer = readLayer(map, this.layerId);
    const layerKey = layerKeyOf(layer);
    const surfaceKey = surfaceKeyOf(map);
    let wantsFrame = this.frameFor({ layer, layerKey, surfaceKey });
    const isAtRest =
      camera.isOverdue || !(wantsFrame || this.needsFrame || map.isMoving());
    const { tiles, isLoading, failedTiles, sourceError } = this.tiles.read(
      layer,
      isAtRest ? camera.revision : undefined,
    );
    // Tiles of several zooms may be stand-ins, which the next frame drops.
    const mayHaveStandIns =
      this.lastDrawn !== keysOf(tiles) &&
      tiles.some((tile) => tile.z !== tiles[0]!.z);
    const terrain = this.terrainState();
    const isComplete = isAtRest && !isLoading && terrain !== 'loading';
    if (isComplete && mayHaveStandIns && !camera.isOverdue)
      wantsFrame = 'mixed-zooms';
    const notDrawn = whyNotDrawn(layer, map.getZoom());

    const isFinal = isComplete && wantsFrame !== 'mixed-zooms';
    const diagnostics = notDrawn ? [notDrawn] : [];
    if (isFinal && !notDrawn && camera.diagnostic)
      diagnostics.push(camera.diagnostic);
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

    return {
      layer,
      tiles,
      diagnostics,
      layerKey,
      surfaceKey,
      wantsFrame,
      isDrawn: !notDrawn,
      isFinal,
      // Terrain can be measured only once the map has drawn it.
      isAlmostFinal:
        terrain === 'none' && !isLoading && !map.isMoving() && tiles.length > 0,
      isPartial: failedTiles > 0 || sourceError !== undefined,
    };
  }

  /** Asks for the frame that a scene waits for, and makes it the scene that later ones are compared with. */
  follow(scene: Scene | undefined): void {
    this.isWaiting = !scene?.isFinal;
    clearTimeout(this.lookAgain);
    if (!scene) return;
    // MapLibre 6 fires no event for a tile that it has fetched again and found unchanged.
    if (!scene.isFinal)
      this.lookAgain = setTimeout(() => this.map.triggerRepaint(), QUIET_MS);
    const { layer, layerKey, surfaceKey, tiles, wantsFrame } = scene;
    this.followed = { layer, layerKey, surfaceKey };
    if (wantsFrame === 'layer-changed') this.camera.moved();
    if (wantsFrame === 'mixed-zooms') this.lastDrawn = keysOf(tiles);
    if (wantsFrame) this.awaitFrame();
  }

  stop(): void {
    clearTimeout(this.lookAgain);
    for (const [type, handler] of Object.entries(this.handlers))
      this.map.off(type, handler);
  }

  /** Whether the next frame may want other tiles. When tiles are read by their bytes, `read` sees an arrival without a frame. */
  private changesTiles({ tile, sourceDataType }: MapEvent): boolean {
    return tile ? !this.tiles.readsBytes : sourceDataType !== 'idle';
  }

  private terrainState(): 'none' | 'loading' | 'loaded' {
    const id = terrainSourceOf(this.map);
    if (id === undefined) return 'none';
    const source = this.map.getSource(id);
    return source && this.progresses.of(source).read().isLoading
      ? 'loading'
      : 'loaded';
  }

  /** A layer that is hidden or absent for one frame loses its tiles, even if it is as it was by the next `read`. */
  private noticeLayerChange(): void {
    const { map, followed } = this;
    if (!followed) return;
    const layer = hasStyle(map) && findLayer(map, this.layerId);
    if (!layer || layerKeyOf(layer) !== followed.layerKey)
      this.followed = { ...followed, layerKey: '' };
  }

  /** Whether the frame just drawn shows other ground than the last scene, though no event said so. */
  private noticeGroundMove(): boolean {
    const { map, followed } = this;
    if (!followed || !hasStyle(map)) return false;
    // Noted here, so that a view that cannot read its layer does not ask for frames for ever.
    const surfaceKey = surfaceKeyOf(map);
    this.followed = { ...followed, surfaceKey };
    return surfaceKey !== followed.surfaceKey || this.camera.hasDrifted;
  }

  private frameFor({
    layer,
    layerKey,
    surfaceKey,
  }: SceneIdentity): Scene['wantsFrame'] {
    const { followed } = this;
    if (!followed) return this.map.loaded() ? undefined : 'map-loading';
    const isSame =
      layerKey === followed.layerKey &&
      surfaceKey === followed.surfaceKey &&
      layer.source === followed.layer.source;
    return isSame ? undefined : 'layer-changed';
  }
}
