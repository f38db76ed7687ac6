import { type KeysOf, warnOfUnknownKeys } from '../../workers/unknown-keys';
import { plainCopy } from '../plain-copy';
import { isAscending } from '../../model/checks';
import { isList, isRecord, must, mustBeOneOf } from '../../model/messages';
import type { Value } from '../../model/types';

/** A value for each stop of a feature property. */
export interface StyleFunction {
  property: string;
  stops: readonly (readonly [
    input: Value | readonly Value[],
    output: unknown,
  ])[];
  /** `interval` by default. The inputs of `relative` are quantiles of what is in view, from 0 to 1. */
  type?: 'interval' | 'categorical' | 'relative';
}

export interface LayerStackOptions {
  /** The id of a source. */
  source: string;
  'source-layer'?: string;
  /** Starts each layer's id; `<source>-<source-layer>` by default. */
  prefix?: string;
  /** The property that the function drives, such as `fill-color`. The layer's type follows from it. */
  styleProperty: string;
  /** By default, whichever of the two the property belongs to. */
  stylePropertyType?: 'paint' | 'layout';
  styleFunction: StyleFunction;
  paint?: Record<string, unknown>;
  layout?: Record<string, unknown>;
  filter?: readonly unknown[] | null;
}

export interface StackLayer {
  id: string;
  type: string;
  source: string;
  'source-layer'?: string;
  filter: unknown[];
  paint: Record<string, unknown>;
  layout: Record<string, unknown>;
}

const OPTIONS: KeysOf<LayerStackOptions> = {
  source: 1,
  'source-layer': 1,
  prefix: 1,
  styleProperty: 1,
  stylePropertyType: 1,
  styleFunction: 1,
  paint: 1,
  layout: 1,
  filter: 1,
};

const SYMBOL_PAINT = /-(opacity|color|halo-\w+|translate(-anchor)?)$/;
const OTHER_LAYOUT = /^visibility$|-(cap|join|limit|sort-key)$/;

/** One layer for each stop, each with the filter that picks its features. */
export function createLayerStack(options: LayerStackOptions): StackLayer[] {
  const {
    source,
    'source-layer': sourceLayer,
    styleProperty,
    styleFunction,
  } = options;
  warnOfUnknownKeys(
    options,
    { ...OPTIONS, uniqueId: 1, workerUrl: 1 },
    "a layer stack's options",
  );
  must(typeof source === 'string', 'The source', "a source's id", source);
  const type = layerTypeOf(styleProperty);
  const isLayout =
    type === 'symbol'
      ? !SYMBOL_PAINT.test(styleProperty)
      : OTHER_LAYOUT.test(styleProperty);
  const {
    prefix = sourceLayer ? `${source}-${sourceLayer}` : source,
    stylePropertyType = isLayout ? 'layout' : 'paint',
  } = options;
  mustBeOneOf('stylePropertyType', stylePropertyType, ['paint', 'layout']);
  checkStyleFunction(styleFunction);

  return styleFunction.stops.map(([, output], i) => {
    const layer: StackLayer = {
      id: `${prefix}-${i}`,
      type,
      source,
      'source-layer': sourceLayer,
      filter: createDDSFilter(options.filter ?? null, styleFunction, i),
      paint: { ...options.paint },
      layout: { ...options.layout },
    };
    layer[stylePropertyType][styleProperty] = output;
    return plainCopy(layer) as StackLayer;
  });
}

/** The filter for one stop, joined to `previousFilter` in whichever syntax that has. */
export function createDDSFilter(
  previousFilter: readonly unknown[] | null | undefined,
  styleFunction: StyleFunction,
  stopIndex: number,
): unknown[] {
  checkStyleFunction(styleFunction);
  const { property, stops, type } = styleFunction;
  if (type === 'relative')
    throw new Error(
      'Relative stops depend on what is in view, so only datadriven() can draw them.',
    );
  must(
    stopIndex in stops,
    'A stop index',
    `from 0 to ${stops.length - 1}`,
    stopIndex,
  );

  const input = stops[stopIndex]![0];
  const next = stops[stopIndex + 1]?.[0];
  const bounds: [string, unknown][] =
    next === undefined
      ? [['>=', input]]
      : [
          ['>=', input],
          ['<', next],
        ];

  // The engines refuse a filter that mixes the two syntaxes.
  const value = ['get', property];
  const tests = usesExpressions(previousFilter)
    ? type === 'categorical'
      ? [['in', value, ['literal', [input].flat()]]]
      : [
          ['==', ['typeof', value], 'number'],
          ...bounds.map(([op, limit]) => [op, value, limit]),
        ]
    : type === 'categorical'
      ? [isList(input) ? ['in', property, ...input] : ['==', property, input]]
      : bounds.map(([op, limit]) => [op, property, limit]);
  return plainCopy([
    'all',
    ...(previousFilter ? [previousFilter] : []),
    ...tests,
  ]) as unknown[];
}

export function checkStyleFunction(styleFunction: StyleFunction): void {
  must(
    isRecord(styleFunction) && typeof styleFunction.property === 'string',
    'A style function',
    'like { property, stops }',
    styleFunction,
  );
  const { stops, type = 'interval' } = styleFunction;
  mustBeOneOf('style function type', type, [
    'interval',
    'categorical',
    'relative',
  ]);
  must(
    isList(stops) && stops.length > 0 && stops.every(isList),
    'Stops',
    'a list of [input, output]',
    stops,
  );
  const inputs = stops.map(([input]) => input);
  if (type === 'interval')
    must(
      isAscending([-Infinity, ...inputs]),
      'The inputs of interval stops',
      'ascending numbers',
      inputs,
    );
  if (type === 'relative')
    must(
      isAscending([0, ...inputs, 1]),
      'The inputs of relative stops',
      'ascending, from 0 to 1',
      inputs,
    );
}

function layerTypeOf(property: string): string {
  const [, type] =
    /^(fill-extrusion|fill|line|circle|heatmap|symbol|icon|text)-/.exec(
      property,
    ) ?? [];
  must(
    type !== undefined,
    'The styleProperty',
    'one of a fill, line, circle, symbol, heatmap or fill-extrusion layer',
    property,
  );
  return type === 'icon' || type === 'text' ? 'symbol' : type;
}

/** In the old syntax a test names its property as bare text, and holds no list. */
function usesExpressions(filter: unknown): boolean {
  if (!isList(filter)) return typeof filter === 'boolean';
  const [operator, ...operands] = filter;
  if (operator === 'all' || operator === 'any' || operator === 'none')
    return operands.some(usesExpressions);
  return (
    !/^(!?(has|in)|[=!<>]=|[<>])$/.test(String(operator)) ||
    operands.some(isList)
  );
}
