import { readExpression } from '../checks';
import { LAYER_TYPES, NAME_PREFIX } from '../layer-types';
import type { LayerInfo } from '../map/layer';
import type { MapApi } from '../map/types';
import type { OwnLayer, PaintUpdate, StyleMessage } from '../protocol';
import type { Diagnostic, SingleStyle } from '../types';
import { FeatureStates } from './feature-states';
import { LayerPaint } from './layer-paint';
import { readProperty, writeProperty } from './layer-property';

/** Brings the worker's paint to one layer. */
export class Painter {
  readonly stateKey: string;
  /** The revision of the paint that the map holds. */
  revision = 0;
  private readonly layerPaint: LayerPaint;
  private states?: FeatureStates;
  private mayHaveChanged = true;

  constructor(
    private readonly map: MapApi,
    private readonly layerId: string,
    viewId: string,
  ) {
    this.stateKey = NAME_PREFIX + viewId.slice(0, 8);
    this.layerPaint = new LayerPaint(map, layerId);
  }

  get isOverwritten(): boolean {
    return this.layerPaint.isOverwritten;
  }

  get diagnostics(): Diagnostic[] {
    const { yielded } = this.layerPaint;
    const message = `A later view of this layer paints ${yielded.join(', ')}. Give each view a layer of its own.`;
    return yielded.length > 0 ? [{ code: 'shared-layer', message }] : [];
  }

  /** Reading the layer's paint copies it, so that waits for a sign that it may have changed. */
  suspectChange(): void {
    this.mayHaveChanged = true;
  }

  /** Starts on another source, or on a new description of the same one. */
  attach(layer: LayerInfo): void {
    this.revision = 0;
    if (
      this.states?.layer.source === layer.source &&
      this.states.layer.sourceLayer === layer.sourceLayer
    )
      return;
    this.states?.clear();
    this.states = new FeatureStates(this.map, layer);
  }

  /** As much of the app's own styling as the worker needs. */
  ownLayer({ type }: LayerInfo, styles: StyleMessage[]): OwnLayer {
    if (this.mayHaveChanged) this.layerPaint.refresh();
    this.mayHaveChanged = false;
    const names = [
      ...LAYER_TYPES[type]!.opacities,
      ...(type === 'circle' ? ['circle-stroke-width'] : []),
      ...styles.map((style) => style.property!),
    ];
    const filter = this.layerPaint.own('filter');
    return {
      type,
      filter,
      paint: Object.fromEntries(
        names.map((name) => [name, this.layerPaint.own(name)]),
      ),
      globalState: filter ? this.map.getGlobalState?.() : undefined,
    };
  }

  /** Resolves to whether the layer's tiles now reload. */
  async apply(update: PaintUpdate): Promise<boolean> {
    this.revision = 0;
    if (!(await this.states!.write(update))) return true;
    const reloads = this.layerPaint.apply(update.plan);
    this.revision = update.revision;
    return reloads;
  }

  /** Throws if the engine would refuse a style. Only the engine can tell, so it is tried and taken back. */
  check(style: SingleStyle, layer: LayerInfo): void {
    const property = style.property ?? layer.color;
    const isExpression = 'expr' in style;
    const isKnownGood =
      this.layerPaint.holds(property) ||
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

  restore(): void {
    this.layerPaint.restore();
    this.states?.clear();
  }
}
