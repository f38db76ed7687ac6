import type { ServerTable } from 'ember-vector-data-view/core';
import { CONTIGUOUS_STATES, type Drawn } from 'dummy/utils/base-map';

const STEPS = 24;

/** A grid of made-up sensors over the states, and a wave that passes through them. */
export function waves(count: number): {
  drawn: Drawn;
  table: ServerTable;
  count: number;
} {
  const [west, south, east, north] = CONTIGUOUS_STATES;
  const columns = Math.round(Math.sqrt(count * 1.6));
  const rows = Math.round(count / columns);
  const placeOf = (id: number): [number, number] => [
    (id % columns) / columns,
    Math.floor(id / columns) / rows,
  ];
  const features = Array.from({ length: columns * rows }, (_, id) => {
    const [x, y] = placeOf(id);
    const coordinates = [west + x * (east - west), south + y * (north - south)];
    return {
      type: 'Feature',
      id,
      properties: {},
      geometry: { type: 'Point', coordinates },
    } as const;
  });
  const valueAt = (id: number, hour: number): number => {
    const [x, y] = placeOf(id);
    const phase = (2 * Math.PI * hour) / STEPS;
    return (
      50 +
      25 * Math.sin(9 * x + 3 * Math.sin(5 * y) - phase) +
      25 * Math.cos(14 * Math.hypot(x - 0.6, (y - 0.4) / 1.6) - phase)
    );
  };

  return {
    count: features.length,
    drawn: {
      name: 'sensors',
      source: {
        type: 'geojson',
        data: { type: 'FeatureCollection', features },
        buffer: 0,
        maxzoom: 6,
      },
      drawLayer: () => ({
        id: 'sensors',
        type: 'circle',
        source: 'sensors',
        paint: {
          'circle-color': '#8894a5',
          'circle-radius': [
            'interpolate',
            ['exponential', 2],
            ['zoom'],
            3,
            1,
            8,
            16,
          ],
        },
      }),
    },
    table: {
      dict: { hour: [...Array(STEPS).keys()], kpi: ['reading'] },
      load: ({ cells, ids }) =>
        cells.map(({ hour }) =>
          ids.map((id) => valueAt(Number(id), Number(hour))),
        ),
    },
  };
}
