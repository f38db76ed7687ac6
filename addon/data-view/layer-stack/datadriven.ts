import { plainCopy } from '../plain-copy';
import { hasStyle } from '../map/internals/style';
import type { MapApi } from '../map/types';
import { isRecord } from '../../model/messages';
import type { MapLike, ViewOptions } from '../../model/types';
import { uuid } from '../uuid';
import { INTERNAL, VectorDataView } from '../view';
import {
  checkStyleFunction,
  createDDSFilter,
  createLayerStack,
  type LayerStackOptions,
  type StyleFunction,
} from './stack';

export interface DataDrivenOptions
  extends
    Omit<LayerStackOptions, 'source'>,
    Pick<ViewOptions, 'uniqueId' | 'workerUrl'> {
  /** A source's id, or a source to add. */
  source: string | object;
}

/** Draws a source with one layer for each stop, and returns the layers' ids. Removing the first ends a relative function's worker. */
export function datadriven(map: MapLike, options: DataDrivenOptions): string[] {
  const api = map as MapApi;
  const { styleFunction, prefix } = options;
  checkStyleFunction(styleFunction);
  if (!hasStyle(api))
    throw new Error(
      "The map's style is still loading. Call datadriven() after its `load` event.",
    );

  const isRelative = styleFunction.type === 'relative';
  const source = isRecord(options.source)
    ? prefix && !api.getSource(prefix)
      ? prefix
      : uuid()
    : (options.source as string);
  const layers = createLayerStack({
    ...options,
    source,
    styleFunction: isRelative ? withInputs(styleFunction, []) : styleFunction,
  });
  const taken = layers.find(({ id }) => api.getLayer(id));
  if (taken)
    throw new Error(
      `The map already has a layer "${taken.id}". Give datadriven() another prefix.`,
    );

  if (isRecord(options.source)) api.addSource(source, { ...options.source });
  else if (!api.getSource(source))
    throw new Error(
      `The map has no source "${source}". Add it first, or give the source itself.`,
    );
  for (const layer of layers) api.addLayer(layer);

  const ids = layers.map(({ id }) => id);
  if (isRelative) followQuantiles(api, ids, options);
  return ids;
}

/** A stop without an input draws nothing. */
function withInputs(
  { property, stops }: StyleFunction,
  inputs: (number | null)[],
): StyleFunction {
  return {
    property,
    stops: stops.map(([, output], i) => [
      inputs[i] ?? Number.MAX_VALUE,
      output,
    ]),
  };
}

function followQuantiles(
  map: MapApi,
  ids: string[],
  options: DataDrivenOptions,
): void {
  const { uniqueId, workerUrl } = options;
  const styleFunction = plainCopy(options.styleFunction) as StyleFunction;
  const filter = plainCopy(options.filter) as unknown[] | undefined;
  const query = {
    property: styleFunction.property,
    percentiles: styleFunction.stops.map(([input]) => input as number),
  };

  const restack = async (view: VectorDataView): Promise<void> => {
    const intervals = withInputs(
      styleFunction,
      (await view.getAggs(query)).percentiles!,
    );
    ids.forEach(
      (id, i) =>
        map.getLayer(id) &&
        map.setFilter(id, createDDSFilter(filter, intervals, i)),
    );
  };
  // There is no view for the app to ask, so a failure is fired as the map's own `error` event.
  const report = (error: Error): void => {
    if (error.name !== 'ViewDestroyedError') map.fire('error', { error });
  };

  new VectorDataView({
    map,
    layer: ids[0]!,
    uniqueId,
    workerUrl,
    ...{ [INTERNAL]: { baseFilter: { value: filter } } },
  })
    .on('update', (view) => void restack(view).catch(report))
    .on('status', (view) => {
      if (view.error)
        void (map.getLayer(view.layer) ? report(view.error) : view.destroy());
    });
}
