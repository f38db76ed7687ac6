import {
  featureFilter,
  type FilterSpecification,
} from '@maplibre/maplibre-gl-style-spec';
import { isList, toError } from '../../addon/model/messages';
import type { OwnLayer } from '../../addon/model/protocol';
import type { Diagnostic } from '../../addon/model/types';

/** These depend on where a feature lies on the screen. */
const BY_DISTANCE = /\["(distance-from-(?:camera|center))"\]/;

/** The layer's own filter, and all that it may read of the map. */
export type OwnFilter = Pick<
  OwnLayer,
  'filter' | 'globalState' | 'mapValues' | 'filterId'
>;

export type CompiledFilter = ReturnType<typeof featureFilter>;

/** Leaves out any of the filter's conditions that only the map can evaluate, and says so. */
export function compileFilter({
  filter,
  globalState,
  mapValues = {},
}: OwnFilter): { compiled: CompiledFilter; diagnostics: Diagnostic[] } {
  const compile = (conditions: unknown[]): CompiledFilter =>
    featureFilter(
      (conditions.length === 1
        ? conditions[0]
        : ['all', ...conditions]) as FilterSpecification,
      'filter',
      globalState,
    );

  const diagnostics: Diagnostic[] = [];
  const usable = conditionsOf(withValues(filter, mapValues)).filter(
    (condition) => {
      try {
        const [, operator] = BY_DISTANCE.exec(JSON.stringify(condition)) ?? [];
        if (operator)
          throw new Error(`"${operator}" is known only as the map draws`);
        compile([condition]);
        return true;
      } catch (error) {
        diagnostics.push({
          code: 'layer-filter-ignored',
          message: `A part of the layer's own filter cannot be applied to the numbers, so they may count features that the map leaves out: ${toError(error).message}`,
        });
        return false;
      }
    },
  );
  return { compiled: compile(usable), diagnostics: diagnostics.slice(0, 1) };
}

function conditionsOf(filter: unknown): unknown[] {
  return isList(filter) && filter[0] === 'all'
    ? filter.slice(1).flatMap(conditionsOf)
    : [filter];
}

/** Puts a value in place of each expression such as `["pitch"]`. */
function withValues(
  expression: unknown,
  values: Record<string, unknown>,
): unknown {
  if (!isList(expression) || expression[0] === 'literal') return expression;
  const operator = String(expression[0]);
  if (expression.length === 1 && Object.hasOwn(values, operator))
    return ['literal', values[operator]];
  // The labels of a `match` are lists, but not expressions.
  const isLabel = (i: number): boolean =>
    operator === 'match' && i % 2 === 0 && i < expression.length - 1;
  return expression.map((part, i) =>
    isLabel(i) ? part : withValues(part, values),
  );
}
