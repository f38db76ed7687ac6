import { isText } from '../../model/checks';
import { type LayerInfo, readLayer } from '../map/layer';
import type { MapApi } from '../map/types';
import type { Scene } from '../map/watcher';
import { isList, must } from '../../model/messages';
import type { LinkedTarget, PaintUpdate } from '../../model/protocol';
import type { Diagnostic } from '../../model/types';
import type { SourceInfo } from '../source/describe';
import { uuid } from '../uuid';
import { Painter } from './painter';

/** The painters of a view's own layer and of its linked ones, worked as one. */
export class LayerPainters {
  readonly own: Painter;
  private readonly linked = new Map<string, Painter>();

  constructor(
    private readonly map: MapApi,
    layer: string,
    linked: readonly string[],
    viewId: string,
    private readonly onBuffersFailed: () => void,
  ) {
    must(
      isList(linked) && linked.every((id) => isText(id) && id !== layer),
      'The option `linkedLayers`',
      "a list of other layers' ids",
      linked,
    );
    this.own = new Painter(map, layer, viewId, onBuffersFailed);
    for (const id of linked) this.link(id);
  }

  link(id: string): void {
    if (this.linked.has(id)) return;
    this.linked.set(
      id,
      new Painter(this.map, id, uuid(), this.onBuffersFailed),
    );
  }

  get isOverwritten(): boolean {
    return this.all.some((painter) => painter.isOverwritten);
  }

  get diagnostics(): Diagnostic[] {
    const absent = [...this.linked.keys()].filter(
      (id) => !this.map.getLayer(id),
    );
    return [
      ...this.all.flatMap((painter) => painter.diagnostics),
      ...absent.map((id) => ({
        code: 'linked-layer-absent',
        message: `The linked layer "${id}" is not on the map.`,
      })),
    ];
  }

  /** The linked layers as the worker needs them, apart from what they were last given. */
  targets(own: LayerInfo): Omit<LinkedTarget, 'painted'>[] {
    return this.present(own).map(([painter, layer]) => ({
      layer: painter.ownLayer(layer, []),
      stateKey: painter.stateKey,
      isApart: layer.sourceLayer !== own.sourceLayer,
    }));
  }

  revisionOf(stateKey: string): number {
    return this.all.find((painter) => painter.stateKey === stateKey)!.revision;
  }

  attach(own: LayerInfo, info: SourceInfo): void {
    this.own.attach(own, info);
    for (const [id, painter] of this.linked)
      if (!this.map.getLayer(id)) painter.restore();
    for (const [painter, layer] of this.present(own))
      painter.attach(layer, info);
  }

  awaitsReload(own: LayerInfo): boolean {
    return (
      this.own.awaitsReload(own) ||
      this.present(own).some(([painter, layer]) => painter.awaitsReload(layer))
    );
  }

  /** Resolves to whether tiles now reload. Paint for a scene that is not final leaves out what each new tile would change again. */
  async apply(update: PaintUpdate, scene: Scene): Promise<boolean> {
    const reloads = await Promise.all(
      this.all.map(async (painter) => {
        const own =
          painter === this.own ? update : update.linked?.[painter.stateKey];
        return (
          own !== undefined &&
          (scene.isFinal || !own.listsFeatures) &&
          painter.apply(own, scene)
        );
      }),
    );
    return reloads.includes(true);
  }

  suspectChange(): void {
    for (const painter of this.all) painter.suspectChange();
  }

  expectNewData(): void {
    for (const painter of this.all) painter.expectNewData();
  }

  clear(): void {
    for (const painter of this.all) painter.clear();
  }

  restore(): void {
    for (const painter of this.all) painter.restore();
  }

  /** The linked layers that are on the map. Throws if one draws another source. */
  present(own: LayerInfo): [Painter, LayerInfo][] {
    return [...this.linked]
      .filter(([id]) => this.map.getLayer(id))
      .map(([id, painter]) => {
        const layer = readLayer(this.map, id);
        must(
          layer.source === own.source,
          `The source of the linked layer "${id}"`,
          `"${own.source.id}", as the view's is`,
          layer.source.id,
        );
        return [painter, layer];
      });
  }

  private get all(): Painter[] {
    return [this.own, ...this.linked.values()];
  }
}
