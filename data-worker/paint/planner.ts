import { LAYER_TYPES } from '../../addon/model/layer-types';
import type {
  Attribute,
  OwnLayer,
  PaintPlan,
  PaintTarget,
  PaintUpdate,
  Settings,
} from '../../addon/model/protocol';
import { PAINT_MODES } from '../../addon/model/paint-codes';
import { attributeKey, isHidden } from '../../addon/model/state-expressions';
import { Memo } from '../memo';
import type { Selection } from '../selection/selection';
import type { Encoding } from './encodings';
import {
  directValue,
  type Expression,
  filterWithout,
  noDataValue,
  ownValue,
  withKpi,
  zeroWhere,
} from './expressions';
import { Sent } from './sent';
import { BufferStrategy } from './strategies/buffers';
import { FeatureStateStrategy } from './strategies/feature-state';
import { LookupStrategy } from './strategies/lookup';
import type {
  PropertyInputs,
  PaintJob,
  PaintStrategy,
} from './strategies/strategy';

const HIDDEN_UNLESS_PASSING = [1, null];
const KEPT_RULES = 8;

const newRules = (): { since?: number } => ({});

/** A property that the view drives, and how. */
interface Driven extends PropertyInputs {
  strategy: PaintStrategy;
  style?: Encoding['style'];
}

/** Works out what the map must be told, given what it was told before. */
export class PaintPlanner {
  /** In the order of `PAINT_MODES`. */
  private readonly strategies: PaintStrategy[] = [
    new BufferStrategy(),
    new FeatureStateStrategy(),
    new LookupStrategy(),
  ];
  private readonly sent = new Sent<PaintPlan>();
  private readonly rules = new Memo(KEPT_RULES);
  private revision = 0;
  /** Once filtered, a layer keeps the expression that hides, so that no later filter reloads its tiles. */
  private hasFiltered = false;

  plan(
    selection: Selection,
    encodings: Encoding[],
    { layer, stateKey, painted }: PaintTarget,
    settings: Pick<Settings, 'filterMode' | 'paintMode'>,
  ): PaintUpdate {
    const revision = (this.revision = Math.max(this.revision, painted) + 1);
    const rules = this.rulesOf(selection, encodings, revision);
    const job = {
      selection,
      encodings,
      layer,
      stateKey,
      painted,
      revision,
      rules,
    };
    this.hasFiltered ||= selection.isFiltered;

    const opacities =
      settings.filterMode === 'layer' ? [] : opacitiesOf(layer, encodings);
    const driven = this.drive(
      this.strategies.slice(PAINT_MODES.indexOf(settings.paintMode)),
      opacities.length > 0 ? opacities : ['filter'],
      job,
    );
    const plan = Object.fromEntries(
      driven.map((one) => [
        one.property,
        JSON.stringify(expressionOf(one, job)),
      ]),
    );
    const before = this.sent.exchange(plan, job);

    const mode =
      PAINT_MODES.findLast((one) =>
        driven.some(({ strategy }) => strategy.mode === one),
      ) ?? null;
    const update: PaintUpdate = {
      revision,
      plan: before && isSamePlan(plan, before) ? undefined : plan,
      mode,
      listsFeatures: mode === 'expression',
    };
    for (const strategy of this.strategies) {
      const properties = driven.filter((one) => one.strategy === strategy);
      Object.assign(update, strategy.changes?.(properties, job));
    }
    return update;
  }

  /** The first revision that painted by these rules. */
  private rulesOf(
    { loaded, tests }: Selection,
    encodings: Encoding[],
    revision: number,
  ): number {
    const styles = encodings.map(
      ({ style, field, scale, legend, isFunction }) => [
        style,
        field.column,
        scale.greatest,
        legend?.map(({ range, category, color }) => [range, category, color]),
        // A function may be another one now, or give something else for a new summary.
        isFunction && revision,
      ],
    );
    const table = loaded.tables.revision;
    return (this.rules.slot(newRules, table, tests, styles).since ??= revision);
  }

  /** Chooses a strategy for each styled property, and for each of the `hiding` ones. */
  private drive(
    strategies: PaintStrategy[],
    hiding: string[],
    job: PaintJob,
  ): Driven[] {
    const { selection, encodings, stateKey } = job;
    const strategyFor = (property: string): PaintStrategy =>
      strategies.find((strategy) => strategy.canDrive(property, job))!;

    const driven = new Map<string, Driven>();
    for (const { style, attribute: value } of encodings) {
      const { property } = style;
      driven.set(property, {
        property,
        style,
        value,
        strategy: strategyFor(property),
      });
    }
    if (encodings.length === 0 && !this.hasFiltered) return [];

    const hidden: Attribute = {
      key: attributeKey(stateKey, 'hidden'),
      values: selection.subset.passing(),
      labels: HIDDEN_UNLESS_PASSING,
    };
    for (const property of hiding) {
      const one = driven.get(property) ?? {
        property,
        strategy: strategyFor(property),
      };
      if (selection.isFiltered || one.strategy.mode !== 'expression')
        driven.set(property, { ...one, hidden });
    }
    return [...driven.values()];
  }
}

function expressionOf(driven: Driven, job: PaintJob): Expression {
  const { property, strategy, hidden } = driven;
  if (!hidden) return styledValue(driven, job);
  const test = isHidden(strategy.read(hidden, job));
  return property === 'filter'
    ? filterWithout(test, job.layer)
    : zeroWhere(test, styledValue(driven, job));
}

function styledValue(
  { property, strategy, style, value }: Driven,
  job: PaintJob,
): Expression {
  const { layer } = job;
  if (!style || !value) return ownValue(layer, property);
  const read = strategy.read(value, job);
  const fallback =
    'size' in style
      ? style.size[0]
      : noDataValue(layer, property, style.noDataColor);
  return 'expr' in style && style.expr !== undefined
    ? withKpi(style.expr, read, fallback)
    : directValue(layer, property, read, fallback);
}

/** Each opacity costs the map an evaluation for every changed feature, so one that shows nothing is left alone. */
function opacitiesOf(layer: OwnLayer, encodings: Encoding[]): string[] {
  const hasStroke =
    layer.paint['circle-stroke-width'] ||
    encodings.some(({ style }) => style.property === 'circle-stroke-width');
  return LAYER_TYPES[layer.type]!.opacities.filter(
    (property) => hasStroke || property !== 'circle-stroke-opacity',
  );
}

function isSamePlan(a: PaintPlan, b: PaintPlan): boolean {
  return Object.keys({ ...a, ...b }).every((name) => a[name] === b[name]);
}
