// What a peer does that holds every KPI as a typed array on the page, and knows in advance what is in view.
import { BINS, BREAKS, COLORS } from '../scene.mjs';

/** The class of a feature that fails the filter. */
export const HIDDEN = COLORS.length;
export const RGBA = [
  ...COLORS.map((hex) =>
    [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)).concat(255),
  ),
  [0, 0, 0, 0],
];

export const fetchData = (name) => fetch(`/data/${name}`);
export const fetchArray = async (name, Type) =>
  new Type(await (await fetchData(name)).arrayBuffer());

export async function loadArrays() {
  const columns = await fetchArray('columns', Float64Array);
  const inView = await fetchArray('inView', Uint8Array);
  const { length } = inView;
  const column = (kpi) => columns.subarray(kpi * length, (kpi + 1) * length);
  const [binWidth, classWidth] = [BINS[1], BREAKS[1]];

  /** One pass gives the answer, and writes each feature's class to `classes`. */
  function classify({ kpi, filtered, least }, classes) {
    const [values, tested] = [column(kpi), column(filtered)];
    const histogram = new Uint32Array(BINS.length - 1);
    let count = 0;
    let sum = 0;
    for (let row = 0; row < length; row++) {
      const value = values[row];
      const passes = tested[row] >= least;
      classes[row] = passes ? (value / classWidth) | 0 : HIDDEN;
      if (!passes || !inView[row]) continue;
      count++;
      sum += value;
      histogram[(value / binWidth) | 0]++;
    }
    return { count, sum, histogram: [...histogram] };
  }
  return { length, classify };
}
