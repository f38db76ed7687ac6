import { pack, toCsv } from '../../scripts/demo-data/files.mjs';
import { randomLcg } from '../lib/random.mjs';

const STATES = ['CA', 'CO', 'FL', 'GA', 'IL', 'MN', 'NY', 'OH', 'TX', 'WA'];
export const DAYS = 117;

/** Packs made-up airports in the shape of the demo's flights, with 702 KPIs each. */
export function packAirports(count, scratch, out) {
  const random = randomLcg(count);
  const days = Array.from({ length: DAYS }, (_, day) =>
    new Date(Date.UTC(2001, 2, 1 + day)).toISOString().slice(0, 10),
  );
  const kpis = days.flatMap((day) =>
    ['arrivals', 'departures'].flatMap((direction) =>
      ['flights', 'delay', 'late'].map((kpi) => `${day} ${direction} ${kpi}`),
    ),
  );
  const rows = Array.from({ length: count }, (_, i) => [
    ...[`A${i}`, `Airport ${i}`, `City ${i}`, STATES[i % STATES.length]],
    ...[-120 + random() * 45, 28 + random() * 19].map((degrees) =>
      degrees.toFixed(4),
    ),
    ...kpis.map(() => Math.floor(random() ** 3 * 60)),
  ]);
  pack(
    scratch,
    {
      'airports.csv': toCsv([
        ['iata', 'name', 'city', 'state', 'lon', 'lat', ...kpis],
        ...rows,
      ]),
    },
    [
      ...[
        'airports.csv',
        '--out',
        out,
        '--layer',
        'airports',
        '--id',
        'iata',
        '--lon',
        'lon',
        '--lat',
        'lat',
      ],
      ...[
        '--columns',
        '^(?<day>\\S+) (?<direction>\\S+) (?<kpi>\\S+)$',
        '--keep',
        'name,city,state',
        '--maxzoom',
        '4',
      ],
    ],
  );
}
