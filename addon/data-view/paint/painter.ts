import { LAYER_TYPES, NAME_PREFIX } from '../../model/layer-types';
import { filterContextOf } from '../map/filter-context';
import { hasOutdatedTile, tileManagerOf } from '../map/internals/tile-managers';
import type { LayerInfo } from '../map/layer';
import type { MapApi } from '../map/types';
import type { Scene } from '../map/watcher';
import type { OwnLayer, PaintUpdate, StyleMessage } from '../../model/protocol';
import type { Diagnostic, PaintMode, SingleStyle } from '../../model/types';
import type { SourceInfo } from '../source/describe';
import { readExpression } from '../style-checks';
import { readProperty, writeProperty } from './layer-property';
import { likelyPlan } from './likely-plan';
import { BufferStrategy } from './strategies/buffers';
import { ExpressionStrategy } from './strategies/expressions';
import { FeatureStateStrategy } from './strategies/feature-state';
import type { PaintStrategy } from './strategies/strategy';

/** Brings the worker's paint to one layer. */
export class Painter {
  readonly stateKey: string;
  /** The revision of the paint that the map holds. */
  revision = 0;
  /** The slowest way in which that paint came. */
  mode: PaintMode | null = null;
  private readonly buffers: BufferStrategy;
  private readonly expressions: ExpressionStrategy;
  /** Values come first, so that no expression reads one that is not there yet. */
  private readonly strategies: PaintStrategy[];
  private attached?: { layer: LayerInfo; info: SourceInfo };
  private mayHaveChanged = true;

  constructor(
    private readonly map: MapApi,
    private readonly layerId: string,
    viewId: string,
    onBuffersFailed: () => void,
  ) {
    this.stateKey = NAME_PREFIX + viewId.slice(0, 8);
    this.expressions = new ExpressionStrategy(map, layerId);
    this.buffers = new BufferStrategy(map, this.stateKey, onBuffersFailed);
    this.strategies = [
      new FeatureStateStrategy(map),
      this.buffers,
      this.expressions,
    ];
  }

  get isOverwritten(): boolean {
    return this.expressions.isOverwritten;
  }

  get diagnostics(): Diagnostic[] {
    const { yielded } = this.expressions;
    const message = `A later view of this layer paints ${yielded.join(', ')}. Give each view a layer of its own.`;
    return yielded.length > 0 ? [{ code: 'shared-layer', message }] : [];
  }

  /** Reading the layer's paint copies it, so it is read again only after this is called. */
  suspectChange(): void {
    this.mayHaveChanged = true;
  }

  /** Starts afresh if the layer has another source, or the source another description. */
  attach(layer: LayerInfo, info: SourceInfo): void {
    const before = this.attached;
    if (before?.info === info) return;
    this.attached = { layer, info };
    this.revision = 0;
    if (
      before?.layer.source !== layer.source ||
      before.layer.sourceLayer !== layer.sourceLayer
    )
      this.leaveSource();
  }

  /** As much of the app's own styling as the worker needs. */
  ownLayer(
    layer: LayerInfo,
    styles: StyleMessage[],
    baseFilter?: { value: unknown },
  ): OwnLayer {
    const { type, source } = layer;
    if (this.mayHaveChanged) this.expressions.refresh();
    this.mayHaveChanged = false;
    const names = [
      ...LAYER_TYPES[type]!.opacities,
      ...(type === 'circle' ? ['circle-stroke-width'] : []),
      ...styles.map((style) => style.property!),
    ];
    const filter = baseFilter
      ? baseFilter.value
      : this.expressions.own('filter');
    return {
      type,
      filter,
      paint: Object.fromEntries(
        names.map((name) => [name, this.expressions.own(name)]),
      ),
      hasBuffers: this.buffers.isSupported(layer),
      ...filterContextOf(this.map, source, filter),
    };
  }

  /** Gives a layer that has no tiles yet the expressions that it will need, so that none is built twice. */
  prime({ type }: LayerInfo, styles: StyleMessage[]): void {
    this.expressions.refresh();
    this.expressions.writePlan(likelyPlan(type, styles, this.stateKey));
  }

  /** Whether a tile that the engine calls loaded has yet to be built with the view's expressions. */
  awaitsReload({ id, source }: LayerInfo): boolean {
    const manager = tileManagerOf(this.map, source.id);
    return (
      manager !== undefined &&
      hasOutdatedTile(manager, id, this.expressions.held)
    );
  }

  /** Resolves to whether the layer's tiles now reload. */
  async apply(update: PaintUpdate, scene: Scene): Promise<boolean> {
    this.revision = 0;
    let reloads = false;
    for (const strategy of this.strategies) {
      const outcome = await strategy.apply(update, this.attached!.layer, scene);
      if (outcome === 'interrupted' || !this.attached) return true;
      reloads ||= outcome === 'reloading';
    }
    this.revision = update.revision;
    this.mode = update.mode;
    return reloads;
  }

  /** Generated ids are places in a list, so new data gives them to other features than `uniqueId` means. */
  expectNewData(): void {
    const { layer, info } = this.attached ?? {};
    if (!layer?.source.serialize()['generateId']) return;
    if (info!.schema.uniqueId === info!.schema.promoteId) return;
    this.revision = 0;
    for (const strategy of this.strategies) strategy.forgetIds?.();
  }

  /** Throws if the engine would refuse a style. Only the engine can tell, so it is tried and taken back. */
  check(style: SingleStyle, layer: LayerInfo): void {
    const property = style.property ?? layer.color;
    const isExpression = 'expr' in style;
    const isKnownGood =
      this.expressions.holds(property) ||
      (property === layer.color && layer.type !== 'heatmap');
    if (isKnownGood && !isExpression) return;

    const kpi = ['get', this.stateKey];
    const current = readProperty(this.map, this.layerId, property);
    writeProperty(
      this.map,
      this.layerId,
      property,
      isExpression ? ['let', '_kpi', kpi, readExpression(style.expr)] : kpi,
    );
    writeProperty(this.map, this.layerId, property, current);
  }

  /** Gives the layer its own paint until the next `apply`. */
  clear(): void {
    this.revision = 0;
    this.mode = null;
    this.expressions.restore();
    this.leaveSource();
  }

  restore(): void {
    this.attached = undefined;
    this.clear();
  }

  private leaveSource(): void {
    for (const strategy of this.strategies) strategy.leaveSource();
  }
}
