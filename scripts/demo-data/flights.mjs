import { join } from 'node:path';
import { asyncBufferFromFile, parquetRead } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { dataset, pack, readDataset, toCsv } from './files.mjs';

/**
 * One entry a flight in each column. `time` is in milliseconds and `delay` in minutes.
 *
 * @typedef {{ time: number[], delay: number[], origin: string[], destination: string[] }} Flights
 */

const DAY = 86_400_000;
const LATE_MINUTES = 15;
const WHOLE = { maximumFractionDigits: 0, signDisplay: 'negative' };
const TENTHS = { maximumFractionDigits: 1, signDisplay: 'negative' };
/** The file runs a few minutes into July. */
const END = Date.UTC(2001, 6, 1);

/**
 * The list of airports has "NA" for where these are.
 *
 * @type {Record<string, Record<string, string>>}
 */
const PLACES = {
  HHH: { city: 'Hilton Head Island', state: 'SC' },
  MQT: { city: 'Marquette', state: 'MI' },
  SCE: { city: 'State College', state: 'PA' },
};

/** @returns {Promise<Flights>} */
export async function readFlights() {
  /** @type {Record<string, any[]>} */
  const columns = { date: [], delay: [], origin: [], destination: [] };
  /** @type {import('hyparquet').ColumnData[]} */
  const chunks = [];
  await parquetRead({
    file: await asyncBufferFromFile(dataset('flights-3m.parquet')),
    compressors,
    columns: Object.keys(columns),
    parsers: { timestampFromMicroseconds: (micros) => Number(micros) / 1000 },
    onChunk: (chunk) => chunks.push(chunk),
  });
  chunks.sort((a, b) => a.rowStart - b.rowStart);
  for (const { columnName, columnData } of chunks) {
    for (const value of columnData) {
      columns[columnName]?.push(
        typeof value === 'bigint' ? Number(value) : value,
      );
    }
  }
  const { date = [], delay = [], origin = [], destination = [] } = columns;
  return { time: date, delay, origin, destination };
}

/**
 * @param {Flights} flights
 * @param {'arrivals' | 'departures'} direction
 * @returns {(string | number)[][]} A row for each airport and day.
 */
function dailyRows(flights, direction) {
  const airports =
    direction === 'arrivals' ? flights.destination : flights.origin;
  /** @type {Map<string, Map<number, { count: number, minutes: number, late: number }>>} */
  const totals = new Map();
  airports.forEach((airport, i) => {
    const time = flights.time[i] ?? END;
    const delay = flights.delay[i] ?? 0;
    if (time >= END) return;
    const days = totals.get(airport) ?? new Map();
    const day = Math.floor(time / DAY);
    const total = days.get(day) ?? { count: 0, minutes: 0, late: 0 };
    if (total.count++ === 0) totals.set(airport, days.set(day, total));
    total.minutes += delay;
    if (delay >= LATE_MINUTES) total.late++;
  });
  return [...totals].flatMap(([airport, days]) =>
    [...days].map(([day, { count, minutes, late }]) => [
      airport,
      new Date(day * DAY).toISOString().slice(0, 10),
      direction,
      count,
      // With fewer decimals, a mean could be rounded across the edge of a class.
      (minutes / count).toFixed(3),
      late,
    ]),
  );
}

/** @param {Flights} flights @param {string} scratch @param {string} out */
export function packFlights(flights, scratch, out) {
  const rows = [
    ...dailyRows(flights, 'arrivals'),
    ...dailyRows(flights, 'departures'),
  ];
  const served = new Set(rows.map(([airport]) => airport));
  const columns = ['iata', 'name', 'city', 'state', 'longitude', 'latitude'];
  const airports = readDataset('airports.csv')
    .filter(({ iata = '' }) => served.has(iata))
    .map((airport) => ({ ...airport, ...PLACES[airport['iata'] ?? ''] }))
    .map((airport) => columns.map((column) => airport[column]));
  const dayName = new Intl.DateTimeFormat('en-US', {
    weekday: 'short',
    month: 'short',
    day: 'numeric',
    year: 'numeric',
    timeZone: 'UTC',
  });
  const days = [...new Set(rows.map(([, day]) => String(day)))].sort();
  const labels = {
    day: Object.fromEntries(
      days.map((day) => [day, dayName.format(new Date(day))]),
    ),
    direction: { arrivals: 'Arrivals', departures: 'Departures' },
    kpi: {
      flights: 'Flights',
      delay: 'Mean delay',
      late_flights: 'Late flights',
      late: `${LATE_MINUTES}+ min late`,
    },
  };
  const files = {
    'airports.csv': toCsv([columns, ...airports]),
    'flights.csv': toCsv([
      ['iata', 'day', 'direction', 'flights', 'delay', 'late_flights'],
      ...rows,
    ]),
    'labels.json': JSON.stringify(labels),
    'measures.json': JSON.stringify({
      delay: { weight: 'flights', unit: 'min', format: WHOLE },
      late: {
        formula: '100 * late_flights / flights',
        unit: '%',
        format: TENTHS,
      },
    }),
  };
  const shared = [
    ...['airports.csv', 'flights.csv', '--layer', 'airports'],
    ...['--id', 'iata', '--lon', 'longitude', '--lat', 'latitude'],
    ...['--levels', 'day,direction', '--attribution'],
    'Flights: US Bureau of Transportation Statistics. Airports: FAA. Via vega-datasets',
  ];
  pack(scratch, files, [
    ...shared,
    ...['--out', join(out, 'flights'), '--layout', 'columns', '--maxzoom', '5'],
    ...['--values', 'flights,delay,late_flights', '--keep', 'name,city,state'],
    ...['--labels', 'labels.json', '--measures', 'measures.json'],
  ]);
  // The pool's page reads every day of every airport, which one packed tile holds.
  pack(scratch, {}, [
    ...shared,
    ...['--out', join(out, 'delays'), '--maxzoom', '0'],
    ...['--values', 'flights,delay', '--keep', 'name'],
  ]);
}
