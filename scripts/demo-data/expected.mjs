// Totals straight from the raw rows, for tests to hold the demo to. This shares
// no arithmetic with the tables that are packed.
import { boundaries } from './counties.mjs';
import { readDataset } from './files.mjs';

/** @param {import('./flights.mjs').Flights} flights @param {string} day @param {string} direction */
function flightsOn(flights, day, direction) {
  const from = Date.parse(`${day}T00:00:00Z`);
  const to = Date.parse(`${day}T23:59:59.999Z`);
  /** @type {(_: unknown, i: number) => boolean} */
  const isThatDay = (_, i) => {
    const time = flights.time[i] ?? NaN;
    return time >= from && time <= to;
  };
  const airports =
    flights[direction === 'arrivals' ? 'destination' : 'origin'].filter(
      isThatDay,
    );
  const delays = flights.delay.filter(isThatDay);
  const minutes = delays.reduce((a, b) => a + b);
  const late = airports.filter((_, i) => (delays[i] ?? 0) >= 15);
  /** @type {(list: string[]) => number} */
  const atOHare = (list) => list.filter((iata) => iata === 'ORD').length;
  const californian = new Set(
    readDataset('airports.csv')
      .filter(({ state }) => state === 'CA')
      .map(({ iata }) => iata),
  );
  return {
    kpi: { day, direction, kpi: 'flights' },
    sum: airports.length,
    count: new Set(airports).size,
    delay: minutes / airports.length,
    california: airports.filter((iata) => californian.has(iata)).length,
    ORD: atOHare(airports),
    late: (100 * late.length) / airports.length,
    lateAtORD: (100 * atOHare(late)) / atOHare(airports),
  };
}

/** @param {string} species @param {string} name */
function habitatOf(species, name) {
  const counties = new Set(boundaries('counties').map(({ id }) => id));
  const percents = readDataset('species.csv')
    .filter(
      (row) => row['common_name'] === name && counties.has(row['county_id']),
    )
    .map((row) => 100 * Number(row['habitat_yearround_pct']));
  const sum = percents.reduce((total, percent) => total + percent, 0);
  return {
    kpi: { species },
    count: percents.length,
    sum,
    avg: sum / percents.length,
  };
}

/** @param {import('./flights.mjs').Flights} flights @returns {object} */
export function expectedTotals(flights) {
  return {
    airports: new Set(flights.origin.concat(flights.destination)).size,
    flights: [
      flightsOn(flights, '2001-01-01', 'arrivals'),
      flightsOn(flights, '2001-01-01', 'departures'),
      flightsOn(flights, '2001-03-05', 'departures'),
      flightsOn(flights, '2001-06-30', 'arrivals'),
    ],
    habitat: [
      habitatOf('robin', 'American Robin'),
      habitatOf('bullfrog', 'American Bullfrog'),
    ],
  };
}
