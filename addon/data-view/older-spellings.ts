import type { Field, SeriesQuery, ViewOptions } from '../model/types';

const MODERN_NAMES: Record<string, string> = {
  layername: 'layer',
  dataproperty: 'dataProperty',
  uniqueid: 'uniqueId',
  groupby: 'groupBy',
  groupbyfilter: 'groupByFilter',
  x_axis: 'xAxis',
  y_axis: 'yAxis',
  y_axis_filter: 'yAxisFilter',
};

/** A view's options as Geographica's VectorDataView spelt them. */
export interface LegacyOptions<View = unknown> extends ViewOptions<View> {
  layername?: string;
  /** Not needed: the source is read from the layer. */
  sourcename?: string;
  dataproperty?: string;
  uniqueid?: string;
}

export interface LegacyGrouping {
  groupby?: string;
  groupbyfilter?: Field['filter'];
}

export interface LegacySeriesQuery extends Partial<SeriesQuery> {
  x_axis: string;
  y_axis?: string;
  y_axis_filter?: SeriesQuery['yAxisFilter'];
}

/** A copy with today's names. Where both are given, today's wins. */
export function modernNames<Modern>(given: object): Modern {
  const modern: Record<string, unknown> = { ...given };
  for (const [older, name] of Object.entries(MODERN_NAMES)) {
    if (!(older in modern)) continue;
    modern[name] ??= modern[older];
    delete modern[older];
  }
  return modern as Modern;
}

export function modernOptions<View>(
  options: ViewOptions<View> | LegacyOptions<View>,
): ViewOptions<View> {
  return modernNames(options);
}
