import { NAME_PREFIX } from '../../../model/layer-types';
import { Patches } from '../../map/internals/patches';
import { hasStyle } from '../../map/internals/style';
import { guardStaleTiles } from '../../map/internals/stale-tiles';
import { isList } from '../../../model/messages';
import type { MapApi, MapSource } from '../../map/types';
import type { PaintPlan, PaintUpdate } from '../../../model/protocol';
import { readProperty, writeProperty } from '../layer-property';
import { afterReload } from '../reloading';
import type { PaintOutcome, PaintStrategy } from './strategy';

/** A property that some view has taken over. */
interface Override {
  /** What the app had set. */
  own: unknown;
  /** What the map holds now, as JSON. */
  applied: string;
  holder: ExpressionStrategy;
}

// Shared between views, so that none takes another's expression for the app's own.
const overridesByMap = new WeakMap<
  MapApi,
  Map<string, Map<string, Override>>
>();

function overridesOf(map: MapApi, layer: string): Map<string, Override> {
  if (!overridesByMap.has(map)) overridesByMap.set(map, new Map());
  const byLayer = overridesByMap.get(map)!;
  if (!byLayer.has(layer)) byLayer.set(layer, new Map());
  return byLayer.get(layer)!;
}

/** Puts a view's expressions on a layer, and gives the layer its own back. */
export class ExpressionStrategy implements PaintStrategy {
  private readonly overrides: Map<string, Override>;
  private plan: PaintPlan = {};
  private guard?: { source: MapSource; patches: Patches };

  constructor(
    private readonly map: MapApi,
    private readonly layer: string,
  ) {
    this.overrides = overridesOf(map, layer);
  }

  /** Whether the app, or a new style, has replaced any of the view's expressions. */
  get isOverwritten(): boolean {
    return Object.entries(this.plan).some(([name, expression]) =>
      this.needsWriting(name, expression),
    );
  }

  /** The properties that a later view of the same layer has taken over. */
  get yielded(): string[] {
    return Object.keys(this.plan).filter(
      (name) => (this.overrides.get(name)?.holder ?? this) !== this,
    );
  }

  /** The properties that have this view's expressions now. */
  get held(): string[] {
    return Object.keys(this.plan).filter(
      (name) => this.overrides.get(name)?.holder === this,
    );
  }

  holds(name: string): boolean {
    return this.overrides.has(name);
  }

  /** What the app set, whatever a view has put in its place. */
  own(name: string): unknown {
    const override = this.overrides.get(name);
    return override ? override.own : readProperty(this.map, this.layer, name);
  }

  /** Takes note of any value that the app has set in place of a view's. */
  refresh(): void {
    for (const [name, override] of this.overrides) {
      const current = readProperty(this.map, this.layer, name);
      const text = JSON.stringify(current) ?? '';
      if (!text.includes(NAME_PREFIX)) this.overrides.delete(name);
      else if (name === 'filter' && text !== override.applied)
        override.own = withoutOurTest(current);
      override.applied = text;
    }
  }

  apply({ plan = this.plan }: PaintUpdate): PaintOutcome {
    return this.writePlan(plan) ? 'reloading' : 'shown';
  }

  leaveSource(): void {
    const { guard } = this;
    this.guard = undefined;
    if (guard)
      afterReload(this.map, guard.source, () => guard.patches.restore());
  }

  /** Gives the layer its own paint and filter back. */
  restore(): void {
    if (!hasStyle(this.map)) return;
    this.refresh();
    this.writePlan({});
  }

  /** Returns whether it changed the layer. */
  writePlan(plan: PaintPlan): boolean {
    const dropped = Object.keys(this.plan).filter(
      (name) => !(name in plan) && this.overrides.get(name)?.holder === this,
    );
    const written = Object.entries(plan).filter(
      ([name, expression]) =>
        expression !== this.plan[name] || this.needsWriting(name, expression),
    );

    for (const name of dropped) {
      this.write(name, this.overrides.get(name)!.own);
      this.overrides.delete(name);
    }
    const previous = this.plan;
    // Should a write throw, all that was taken over must still be given back.
    this.plan = { ...previous, ...plan };
    for (const [name, expression] of written) {
      const own = this.own(name);
      this.write(name, JSON.parse(expression));
      this.overrides.set(name, { own, applied: expression, holder: this });
    }
    this.plan = plan;
    return dropped.length + written.length > 0;
  }

  private needsWriting(name: string, expression: string): boolean {
    const override = this.overrides.get(name);
    return (
      !override || (override.holder === this && override.applied !== expression)
    );
  }

  private write(name: string, value: unknown): void {
    const source = this.map.getSource(this.map.getLayer(this.layer)!.source!)!;
    this.guard ??= { source, patches: new Patches() };
    guardStaleTiles(this.map, source.id, this.guard.patches);
    writeProperty(this.map, this.layer, name, value);
  }
}

/** An app may build its new filter on the one that it read from the layer, which holds a view's test. */
function withoutOurTest(filter: unknown): unknown {
  if (!isList(filter) || !JSON.stringify(filter).includes(NAME_PREFIX))
    return filter;
  const isOurs =
    filter[0] === '!' && isList(filter[1]) && filter[1][0] === '==';
  return isOurs || filter.map(withoutOurTest);
}
