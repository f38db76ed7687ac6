import { box, vectorSource } from './tiles';

export const DICT = {
  year: ['2019', '2020'],
  item: ['apples', 'pears'],
  kpi: ['sold', 'price'],
};

/** Five squares in view of the default camera, and `far`, which is loaded but out of view. */
export const SHOPS = [
  {
    code: 'a',
    name: 'Alder',
    region: 'north',
    staff: 3,
    at: [-12, 12],
    cube: [10, 1.5, 20, 2.5, 15, 1.25, 30, 2],
  },
  {
    code: 'b',
    name: 'Birch',
    region: 'north',
    staff: 0,
    at: [12, 12],
    cube: [200, 1, 0, 3, 100, 1.75, 5, 4],
  },
  {
    code: 'c',
    name: 'Cedar',
    region: 'south',
    staff: 8,
    at: [0, 0],
    cube: [0, 2, 40, 2, 300, 0.5, null, 1],
  },
  {
    code: 'd',
    name: 'Dogwood',
    region: 'south',
    staff: 5,
    at: [-12, -12],
    cube: [-400, 3, 60, 1, 450, 2, 70, 3],
  },
  {
    code: 'e',
    name: 'Elm',
    region: 'east',
    at: [12, -12],
    cube: [50, 1, 80, 1, null, null, 90, 5],
  },
  {
    code: 'far',
    name: 'Fir',
    region: 'west',
    staff: 1,
    at: [50, 40],
    cube: [1, 1, 1, 1, 9000, 1, 1, 1],
  },
];

/** Where the five in view are. */
export const PLACES = SHOPS.slice(0, 5).map((shop) => shop.at);

/** 15, 100, 300, 450 and missing. */
export const APPLES_2020 = {
  property: 'data',
  filter: { year: '2020', item: 'apples', kpi: 'sold' },
};

export const [RED, GREEN, BLUE, GREY, WHITE, BLACK] = [
  '#ff0000',
  '#00ff00',
  '#0000ff',
  '#c4c8cc',
  '#ffffff',
  '#000000',
];
export const TWO_CLASSES = { breaks: [0, 250, 500], colors: [BLUE, RED] };

/** `shape(at, properties, id)` makes each feature; squares by default. */
export function shopFeatures(
  shape = ([x, y], ...rest) => box([x - 4, y - 4, x + 4, y + 4], ...rest),
) {
  return SHOPS.map(({ at, cube, ...properties }, i) =>
    shape(at, { ...properties, data: JSON.stringify(cube) }, i + 1),
  );
}

export function shopSource({
  features = shopFeatures(),
  tileJson,
  ...options
} = {}) {
  return vectorSource(features, {
    tileJson: {
      dict: DICT,
      dict_labels: { kpi: { sold: 'Units sold' } },
      ...tileJson,
    },
    ...options,
  });
}

export const SHOP_VIEW = {
  uniqueId: 'code',
  kpi: APPLES_2020,
  style: TWO_CLASSES,
};
