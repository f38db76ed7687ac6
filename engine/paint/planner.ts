import { LAYER_TYPES } from '../../addon/data-view/layer-types';
import type {
  Channel,
  OwnLayer,
  PaintPlan,
  PaintUpdate,
  UpdateRequest,
} from '../../addon/data-view/protocol';
import type { Selection } from '../selection';
import type { Table } from '../table/table';
import { type Addresses, addressesOf } from './addresses';
import {
  directValue,
  type Expression,
  filterWithout,
  noDataValue,
  ownValue,
  readsFeatureState,
  withKpi,
  zeroWhere,
} from './expressions';
import type { Look } from './looks';
import { lookupIn } from './lookup';
import { changesBetween, type FeatureStates, noChanges } from './state-changes';

interface Painting {
  revision: number;
  plan: PaintPlan;
  states?: FeatureStates;
}

const HIDDEN_UNLESS_PASSING = [1, null];
const BLANK: Painting = { revision: 0, plan: {} };

/** Works out what the map must be told, given what it was told before. */
export class PaintPlanner {
  private onMap = BLANK;
  /** The page drops a reply that has gone stale, so this counts only once a request confirms it. */
  private offered = BLANK;
  private readonly addresses = new WeakMap<Table, Addresses | null>();
  /** Once filtered, a layer keeps the expression that hides, so that no later filter reloads its tiles. */
  private hasFiltered = false;

  plan(
    selection: Selection,
    looks: Look[],
    request: UpdateRequest,
  ): PaintUpdate {
    const { layer, stateKey, painted, settings } = request;
    // A new worker knows nothing of the revision that an earlier one left, so it paints everything.
    this.onMap =
      [this.offered, this.onMap].find(({ revision }) => revision === painted) ??
      BLANK;
    this.hasFiltered ||= selection.isFiltered;

    const isNeeded = looks.length > 0 || this.hasFiltered;
    const addresses = isNeeded ? this.addressesOf(selection.table) : null;
    const inState = new Map<string, Channel>();
    let lookUp: ReturnType<typeof lookupIn> | undefined;
    const read = (channel: Channel, canUseState: boolean): Expression => {
      if (!addresses || !canUseState)
        return (lookUp ??= lookupIn(selection, stateKey))(channel);
      inState.set(channel.key, channel);
      return ['feature-state', channel.key];
    };

    const passing = selection.passing();
    const opacities =
      settings.filterMode === 'layer' ? [] : opacitiesOf(layer, looks);
    const expressions: Record<string, Expression> = {};
    for (const { style, channel } of looks) {
      const { property } = style;
      // What is hidden needs no paint, and so no change of it. Tables keep it, or each filter would change them.
      const canUseState = readsFeatureState(layer, property);
      const value = read(
        addresses && canUseState && opacities.length > 0
          ? onlyPassing(channel, passing)
          : channel,
        canUseState,
      );
      const fallback = noDataValue(layer, property, style.noDataColor);
      expressions[property] =
        'expr' in style && style.expr !== undefined
          ? withKpi(style.expr, value, fallback)
          : directValue(layer, property, value, fallback);
    }

    const hidden = (): Channel => ({
      key: `${stateKey}-hidden`,
      values: passing,
      labels: HIDDEN_UNLESS_PASSING,
    });
    if (opacities.length === 0) {
      if (selection.isFiltered)
        expressions['filter'] = filterWithout(
          ['==', read(hidden(), false), 1],
          layer,
        );
    } else if (addresses ? isNeeded : selection.isFiltered) {
      const isHidden = ['==', read(hidden(), true), 1];
      for (const property of opacities)
        expressions[property] = zeroWhere(
          isHidden,
          expressions[property] ?? ownValue(layer, property),
        );
    }

    const plan = Object.fromEntries(
      Object.entries(expressions).map(([name, expression]) => [
        name,
        JSON.stringify(expression),
      ]),
    );
    const states =
      addresses && inState.size > 0
        ? { addresses, channels: [...inState.values()] }
        : undefined;
    this.offered = {
      revision: Math.max(this.offered.revision, painted) + 1,
      plan,
      states,
    };
    return {
      revision: this.offered.revision,
      plan:
        this.onMap !== BLANK && isSamePlan(plan, this.onMap.plan)
          ? undefined
          : plan,
      listsFeatures: lookUp !== undefined,
      ...(states ? changesBetween(this.onMap.states, states) : noChanges()),
    };
  }

  private addressesOf(table: Table): Addresses | null {
    if (!this.addresses.has(table))
      this.addresses.set(table, addressesOf(table));
    return this.addresses.get(table)!;
  }
}

/** Each opacity costs the map an evaluation for every changed feature, so one that shows nothing is left alone. */
function opacitiesOf(layer: OwnLayer, looks: Look[]): string[] {
  const hasStroke =
    layer.paint['circle-stroke-width'] ||
    looks.some(({ style }) => style.property === 'circle-stroke-width');
  return LAYER_TYPES[layer.type]!.opacities.filter(
    (property) => hasStroke || property !== 'circle-stroke-opacity',
  );
}

function onlyPassing(channel: Channel, passing: Uint8Array): Channel {
  const values = channel.values.slice();
  for (let row = 0; row < values.length; row++)
    values[row]! += NAN_UNLESS[passing[row]!]!;
  return { ...channel, values };
}

/** Adding one of these keeps a value or makes it missing, without a branch. */
const NAN_UNLESS = new Float64Array([NaN, 0]);

function isSamePlan(a: PaintPlan, b: PaintPlan): boolean {
  return Object.keys({ ...a, ...b }).every((name) => a[name] === b[name]);
}
