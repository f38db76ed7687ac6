// The made-up values: the same for a feature and a cell, whatever the size of the cube.

/** Counts and decimals from 0 to 1,000, with no pattern that gzip could use. */
export function valueAt(row, day, kpi) {
  let hash = Math.imul(row + 1, 0x9e3779b1) ^ Math.imul(day + 1, 0x7feb352d);
  hash = Math.imul(hash ^ (hash >>> 16) ^ (kpi << 8), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  const tenths = ((hash ^ (hash >>> 16)) >>> 0) % 10_000;
  return kpi % 2 ? tenths / 10 : Math.floor(tenths / 10);
}

export const range = (length) => [...Array(length).keys()];

export const dictOf = ({ days, kpis }) => ({
  day: range(days).map((day) =>
    new Date(Date.UTC(2023, 0, day + 1)).toISOString().slice(0, 10),
  ),
  kpi: range(kpis).map((kpi) => `k${kpi}`),
});

/** The day and the KPI of each cell, in the dictionary's order. */
export const cellsOf = ({ days, kpis }) =>
  range(days).flatMap((day) => range(kpis).map((kpi) => [day, kpi]));

/** Sums that were added in different orders differ in their last digits. */
export const rounded = (sum) => Number(sum.toPrecision(11));

export function sumOf({ features }, day, kpi) {
  let sum = 0;
  for (let row = 0; row < features; row++) sum += valueAt(row, day, kpi);
  return rounded(sum);
}
