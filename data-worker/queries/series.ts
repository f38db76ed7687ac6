import { needLevels } from '../../addon/model/catalog';
import { membersOf, positionOf } from '../../addon/model/dictionary';
import { columnsOf, type ResolvedField } from '../../addon/model/fields';
import { isList, must } from '../../addon/model/messages';
import type { Queries } from '../../addon/model/protocol';
import type { Coordinates, SeriesPoint, Totals } from '../../addon/model/types';
import { group, TOTALS, totalsAt } from '../group/group';
import type { Need } from '../need';
import type { Selection } from '../selection/selection';
import type { RowQuery } from './plan';

type Query = Queries['series'][0];
type Y = Totals | number | null;

const noPoints = (): Y[] => [];

export function series(
  selection: Selection,
  query: Query,
): RowQuery<SeriesPoint[]> {
  const { rowSet, columns } = selection;
  const { xAxis, yAxis, id } = query;
  const xs = membersOf(needLevels(selection.catalog), xAxis);
  const ys = linesOf(selection, query);
  const isOfFeature = (id ?? null) !== null;
  const lines = (ys ?? [undefined]).map((y) =>
    xs.map((x) =>
      fieldAt(selection, {
        [xAxis]: x,
        ...(y !== undefined && { [yAxis!]: y }),
      }),
    ),
  );
  const cells = lines.flat().map((field, place) => ({
    field,
    place,
    columns: isOfFeature ? [field.column] : columnsOf(field),
  }));

  const toPoints = (found: Y[], isBare: boolean): SeriesPoint[] =>
    xs.map((x, step) => ({
      x,
      y: isBare
        ? (found[step] as Y)
        : Object.fromEntries(
            ys!.map((y, line) => [y, found[line * xs.length + step] as Y]),
          ),
    }));

  const ofFeature = async (need: Need): Promise<SeriesPoint[]> => {
    // A feature that is not loaded has no values.
    const rows = [rowSet.rowOf(id!) ?? []].flat();
    const found: Y[] = [];
    await columns.loadInTurn(cells, rows, need, ({ field, place }) => {
      found[place] = (columns.valuesAt(field.column, rows)[0] ?? null) as Y;
    });
    return toPoints(found, lines.length === 1);
  };

  const ofAll = async (need: Need): Promise<SeriesPoint[]> => {
    // A total leaves out what is missing at its own member, so nothing is dropped for being missing at the KPI's.
    const { subset } = selection.kpi?.coordinates
      ? selection.withMissing()
      : selection;
    const found = subset.results.slot(
      noPoints,
      cells.map(({ field: { column, weight, change } }) => [
        column,
        weight,
        change,
      ]),
    );
    const lacking = cells.filter(({ place }) => !found[place]);
    await columns.loadInTurn(lacking, undefined, need, ({ field, place }) => {
      const rows = subset.rows();
      found[place] = columns.withField(field, (values) =>
        totalsAt(group(values, rows, TOTALS)),
      );
    });
    return toPoints(found, ys === undefined);
  };

  return {
    columns: [],
    laterColumns: cells.flatMap((cell) => cell.columns),
    compute: isOfFeature ? ofFeature : ofAll,
  };
}

/** The members of `yAxis` that are wanted. */
function linesOf(
  { catalog }: Selection,
  { xAxis, yAxis, yAxisFilter }: Query,
): string[] | undefined {
  must(
    yAxis !== xAxis,
    "A series' yAxis",
    'another level than its xAxis',
    yAxis,
  );
  must(
    yAxisFilter === undefined || isList(yAxisFilter),
    'A yAxisFilter',
    'a list or a predicate',
    yAxisFilter,
  );
  if (yAxis === undefined) return undefined;
  const levels = needLevels(catalog);
  const wanted =
    yAxisFilter &&
    new Set(yAxisFilter.map((one) => positionOf(levels, yAxis, one)));
  return membersOf(levels, yAxis).filter(
    (_, place) => wanted?.has(place) ?? true,
  );
}

/** The KPI at other members. A roll-up along an axis is left out, since it would be the same at each. */
function fieldAt(selection: Selection, filter: Coordinates): ResolvedField {
  const { delta, over } = selection.kpi?.field ?? {};
  return selection.resolve({
    property: selection.catalog.dataProperty!,
    filter,
    delta,
    over: over && !Object.hasOwn(filter, over.levelName) ? over : undefined,
  });
}
