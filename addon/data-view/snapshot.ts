import type { SourceInfo } from './map/source-info';
import type { MapWatcher, Scene } from './map/watcher';
import type { Painter } from './paint/painter';
import type { OwnLayer, Settings } from './protocol';
import type { SourceBinding } from './source-binding';
import type { Diagnostic } from './types';
import type { ViewState } from './view-state';

/** All that an update depends on, at one moment. */
export interface Snapshot {
  scene: Scene;
  info: SourceInfo;
  layer: OwnLayer;
  settings: Settings;
  stateRevision: number;
  /** What the page knows to be amiss; the worker adds its own. */
  diagnostics: Diagnostic[];
  /** Differs whenever more than the camera does. */
  contentKey: string;
  /** Differs whenever anything does. */
  key: string;
}

export interface SnapshotSources {
  state: ViewState;
  source: SourceBinding;
  painter: Painter;
  /** The layer's own filter, for a view whose owner rewrites that filter from its answers. */
  baseFilter?: { value: unknown };
}

/** `undefined` while the style or the source's description is on its way. */
export function takeSnapshot(
  watcher: MapWatcher,
  { state, source, painter, baseFilter }: SnapshotSources,
): Snapshot | undefined {
  const scene = watcher.read();
  const info = scene && source.describe(scene.layer);
  if (!scene || !info) return undefined;

  const settings = state.toSettings(scene.layer.color);
  const layer = painter.ownLayer(scene.layer, settings.styles);
  if (baseFilter) layer.filter = baseFilter.value;
  const diagnostics = [
    ...info.diagnostics,
    ...scene.diagnostics,
    ...thinning(scene, info),
    ...painter.diagnostics,
  ];

  const tileKeys = scene.tiles.map((tile) => tile.key);
  const contentKey = JSON.stringify([
    state.revision,
    tileKeys,
    layer,
    scene.layer.color,
  ]);
  const key = JSON.stringify([
    contentKey,
    watcher.camera.revision,
    diagnostics,
  ]);
  return {
    scene,
    info,
    layer,
    settings,
    stateRevision: state.revision,
    diagnostics,
    contentKey,
    key,
  };
}

function thinning(
  { tiles }: Scene,
  { thinnedZooms }: SourceInfo,
): Diagnostic[] {
  const thinned = tiles.find((tile) => thinnedZooms.includes(tile.z));
  const message = `The tiles of zoom ${thinned?.z} were thinned, so the counts are not of the original features. Zoom in.`;
  return thinned ? [{ code: 'thinned', message }] : [];
}
