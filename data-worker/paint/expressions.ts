import {
  convertFilter,
  convertFunction,
  type FilterSpecification,
  latest,
  type StylePropertySpecification,
} from '@maplibre/maplibre-gl-style-spec';
import { NO_DATA_COLOR } from '../../addon/model/layer-types';
import { isList, isRecord } from '../../addon/model/messages';
import type { OwnLayer } from '../../addon/model/protocol';
import { asColor, asNumber, zeroIf } from '../../addon/model/state-expressions';

export type Expression = unknown;

interface PaintSpec {
  type: string;
  default?: unknown;
  expression?: { parameters: string[] };
}

function specOf({ type }: OwnLayer, property: string): PaintSpec {
  const specs = latest as unknown as Record<
    string,
    Record<string, PaintSpec> | undefined
  >;
  return (
    specs[`paint_${type}`]?.[property] ?? {
      type: property.endsWith('color') ? 'color' : 'number',
    }
  );
}

/** Filters, patterns and dashes are driven by data, but not by feature state. */
export function readsFeatureState(layer: OwnLayer, property: string): boolean {
  if (property === 'filter') return false;
  return (
    specOf(layer, property).expression?.parameters.includes('feature-state') ??
    true
  );
}

const READS_FEATURE =
  /\["(get|has|properties|id|geometry-type|feature-state|global-state|within|distance)"/;

/** Whether an expression may depend on more than the KPI and the zoom. */
export function readsFeature(expression: Expression): boolean {
  return READS_FEATURE.test(JSON.stringify(expression) ?? '');
}

/** What the app gave a paint property, or its default, as an expression. */
export function ownValue(layer: OwnLayer, property: string): Expression {
  const spec = specOf(layer, property);
  const value = layer.paint[property] ?? spec.default;
  return isRecord(value)
    ? convertFunction(value, spec as StylePropertySpecification)
    : value;
}

/** What a feature without a value gets. */
export function noDataValue(
  layer: OwnLayer,
  property: string,
  noDataColor = NO_DATA_COLOR,
): Expression {
  const spec = specOf(layer, property);
  const own = layer.paint[property];
  if (spec.type === 'color') return noDataColor;
  if (spec.type === 'number')
    return typeof own === 'number' ? own : (spec.default ?? 0);
  return spec.type === 'array'
    ? ['literal', [1, 0]]
    : typeof own === 'string'
      ? own
      : '';
}

/** A value that was worked out for each feature, or `fallback` where there is none. */
export function directValue(
  layer: OwnLayer,
  property: string,
  value: Expression,
  fallback: Expression,
): Expression {
  switch (specOf(layer, property).type) {
    case 'color':
      return asColor(value, fallback);
    case 'number':
      return asNumber(value, fallback);
    case 'array':
      return ['array', 'number', value, fallback];
    default:
      return ['string', value, fallback];
  }
}

/** An app's expression with `_kpi` bound, and guarded against a missing one. */
export function withKpi(
  expr: Expression,
  kpi: Expression,
  fallback: Expression,
): Expression {
  const isMissing = ['==', ['typeof', ['var', '_kpi']], 'null'];
  return [
    'let',
    '_kpi',
    kpi,
    wrapOutputs(expr, (output) => ['case', isMissing, fallback, output]),
  ];
}

export function zeroWhere(
  isHidden: Expression,
  opacity: Expression,
): Expression {
  return wrapOutputs(opacity, (output) => zeroIf(isHidden, output));
}

export function filterWithout(
  isHidden: Expression,
  { filter }: OwnLayer,
): Expression {
  return [
    'all',
    convertFilter((filter ?? true) as FilterSpecification),
    ['!', isHidden],
  ];
}

/** A curve over the zoom must stay outermost, so there the wrapping goes around each of its outputs. */
function wrapOutputs(
  expr: Expression,
  wrap: (output: Expression) => Expression,
): Expression {
  if (!isList(expr)) return wrap(expr);
  const operator = String(expr[0]);
  if (operator === 'let')
    return [...expr.slice(0, -1), wrapOutputs(expr.at(-1), wrap)];
  if (operator === 'coalesce' && isZoomCurve(expr[1]))
    return wrapOutputs(expr[1], wrap);
  if (!isZoomCurve(expr)) return wrap(expr);
  const firstOutput = operator === 'step' ? 2 : 4;
  return expr.map((part, i) =>
    i >= firstOutput && i % 2 === 0 ? wrap(part) : part,
  );
}

function isZoomCurve(expr: Expression): boolean {
  if (!isList(expr)) return false;
  const input =
    expr[0] === 'step'
      ? expr[1]
      : String(expr[0]).startsWith('interpolate')
        ? expr[2]
        : undefined;
  return isList(input) && input[0] === 'zoom';
}
