// Squares on a grid, and what a view should say of them, by plain arithmetic.
// Places are in pixels of zoom 0 from the middle of the map. The squares' edges
// are even and the screen's are odd, so none is only just in view.
import { BLUE, GREEN, GREY, RED, WHITE } from '../../helpers/shops';
import { box } from '../../helpers/tiles';

export const DICT = { year: ['2018', '2019', '2020'], kpi: ['sold', 'price'] };
export const LABELS = { sold: 'Units sold', price: 'Price', staff: 'Staff' };
export const COLORS = [BLUE, GREEN, RED];
export const SCREEN = 256;
const HALF_SIDE = 2;

/** Every place that may hold a square. Those on an axis lie in several tiles. */
export const SITES = Array.from({ length: 13 * 13 }, (_, i) => ({
  id: i + 1,
  x: ((i % 13) - 6) * 8,
  y: (Math.floor(i / 13) - 6) * 8,
}));

export const lngLatOf = ({ x, y }) => [
  (x * 360) / 512,
  (Math.atan(Math.sinh((y * Math.PI) / 256)) * 180) / Math.PI,
];

export const dataOf = (squares) => ({
  type: 'FeatureCollection',
  features: squares.map(({ id, x, y, staff }) =>
    box(
      [-HALF_SIDE, HALF_SIDE].flatMap((by) =>
        lngLatOf({ x: x + by, y: y + by }),
      ),
      staff === null ? {} : { staff },
      id,
    ),
  ),
});

/** What the server holds, in one edition of its table. One value in six is missing. */
export function cellOf(edition, id, { year, kpi }) {
  const mixed =
    (id * id * 7 + id * year + kpi.length * 31 + edition * 53) % 120;
  return mixed < 100 ? mixed : null;
}

const valueOf = ({ edition }, { id, staff }, cell) =>
  cell ? cellOf(edition, id, cell) : staff;

const sumOf = (values) => values.reduce((sum, value) => sum + (value ?? 0), 0);

const isWithin = ({ camera }, { x, y }, margin) =>
  Math.max(Math.abs(x - camera.x), Math.abs(y - camera.y)) <
  SCREEN / 2 ** (camera.zoom + 1) + margin;

/** The sites whose middles are on the screen. */
export const sitesOnScreen = (world) =>
  SITES.filter((site) => isWithin(world, site, 0));

const squaresInView = (world) =>
  world.isHidden
    ? []
    : world.squares.filter((square) => isWithin(world, square, HALF_SIDE));

const passesFilters = (world, square) =>
  Object.entries(world.least).every(
    ([property, least]) =>
      least === null ||
      (valueOf(world, square, property === 'staff' ? null : world.cell) ??
        -1) >= least,
  );

function breaksOf({ breaks }, values) {
  if (breaks) return breaks;
  if (values.length === 0) return [];
  const [min, max] = [Math.min(...values), Math.max(...values)];
  return min === max
    ? [min, max]
    : [0, 1, 2, 3].map((step) => min + ((max - min) * step) / 3);
}

export function expectedOf(world) {
  const valueAt = (square) => valueOf(world, square, world.cell);
  const counted = squaresInView(world).filter(
    (square) =>
      passesFilters(world, square) &&
      !(world.filterNulls && valueAt(square) === null),
  );
  const values = counted.map(valueAt).filter((value) => value !== null);
  const breaks = breaksOf(world, values);
  const colors = breaks.length === 2 ? [GREEN] : COLORS;
  const classOf = (value) =>
    breaks.slice(1, -1).filter((edge) => value >= edge).length;

  return {
    coordinates: world.cell,
    label: LABELS[world.cell?.kpi ?? 'staff'],
    count: counted.length,
    summary: {
      count: values.length,
      missing: counted.length - values.length,
      sum: sumOf(values),
      min: values.length > 0 ? Math.min(...values) : null,
      max: values.length > 0 ? Math.max(...values) : null,
    },
    legend: breaks.slice(1).map((end, i) => ({
      range: [breaks[i], end],
      color: colors[i],
      count: values.filter((value) => classOf(value) === i).length,
    })),
    pixels: sitesOnScreen(world).map(({ id }) => {
      const square = counted.find((one) => one.id === id);
      if (!square) return WHITE;
      return valueAt(square) === null ? GREY : colors[classOf(valueAt(square))];
    }),
  };
}

/** The sum in each year. */
export function expectedSeriesOf(world) {
  const squares = squaresInView(world).filter((square) =>
    passesFilters(world, square),
  );
  return DICT.year.map((year) =>
    sumOf(squares.map((one) => valueOf(world, one, { ...world.cell, year }))),
  );
}
