import type { Scene } from '../map/watcher';
import type { LayerPainters } from '../paint/layer-painters';
import type { LinkedTarget, OwnLayer, Settings } from '../../model/protocol';
import type { Diagnostic } from '../../model/types';
import type { LayerSource } from '../source/layer-source';
import type { SourceInfo } from '../source/describe';
import type { ViewState } from '../view-state';

/** All that an update depends on, at one moment. */
export interface UpdateInputs {
  scene: Scene;
  info: SourceInfo;
  layer: OwnLayer;
  linked: Omit<LinkedTarget, 'painted'>[];
  settings: Settings;
  stateRevision: number;
  /** The state that the settings came from. */
  chosen: ViewState;
  /** What the page knows to be amiss; the worker adds its own. */
  diagnostics: Diagnostic[];
  /** Differs whenever more than the camera does. */
  contentKey: string;
  /** Differs whenever anything does. */
  key: string;
}

export interface InputSources {
  state: ViewState;
  source: LayerSource;
  painters: LayerPainters;
  /** The layer's own filter, for a view whose owner rewrites that filter from its answers. */
  baseFilter?: { value: unknown };
}

/** `undefined` while the style or the source's description is on its way. */
export function readInputs(
  scene: Scene | undefined,
  cameraRevision: number,
  { state, source, painters, baseFilter }: InputSources,
): UpdateInputs | undefined {
  const info = scene && source.describe(scene.layer);
  if (!scene || !info) return undefined;

  const settings = state.toSettings(scene.layer.color);
  const layer = painters.own.ownLayer(scene.layer, settings.styles, baseFilter);
  const linked = painters.targets(scene.layer);
  const diagnostics = [
    ...info.diagnostics,
    ...scene.diagnostics,
    ...thinning(scene, info),
    ...hiddenIds(scene, layer),
    ...painters.diagnostics,
    ...state.notices.diagnostics,
  ];

  const tileKeys = scene.tiles.map((tile) => tile.key);
  const contentKey = JSON.stringify([
    source.revision,
    state.revision,
    tileKeys,
    layer,
    linked,
    scene.layer.color,
  ]);
  const key = JSON.stringify([contentKey, cameraRevision, diagnostics]);
  return {
    scene: painters.awaitsReload(scene.layer)
      ? { ...scene, isFinal: false, isAlmostFinal: false }
      : scene,
    info,
    layer,
    linked,
    settings,
    stateRevision: state.revision,
    chosen: state.copy(),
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

function hiddenIds({ tiles }: Scene, { filter }: OwnLayer): Diagnostic[] {
  const isRead =
    tiles.some((tile) => tile.hidesOwnIds) &&
    /\["id"\]|"\$id"/.test(JSON.stringify(filter) ?? '');
  const message =
    "The layer's own filter reads each feature's id, which this map shows only as promoted, so the numbers may be of other features than it draws. Filter by the property instead.";
  return isRead ? [{ code: 'layer-filter-ignored', message }] : [];
}
