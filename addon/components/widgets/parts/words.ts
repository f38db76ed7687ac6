/** The widgets' own text. */
export const WORDS = {
  loading: 'Loading…',
  empty: 'Nothing in view',
  noKpi: 'No indicator chosen',
  partial: 'Part of the map did not load',
  notDrawn: 'The layer is hidden, or not drawn at this zoom',
  noData: 'No data',
  noClasses: 'No classes to show',
  clear: 'Clear',
  /** `#` stands for a number. */
  more: '# more',
  choose: 'Choose…',
  play: 'Play',
  pause: 'Pause',
  indicator: 'Indicator',
  legend: 'Legend',
  histogram: 'Distribution',
  histogramKeys: 'Arrow keys move, Space selects, Shift and an arrow extend.',
  ranking: 'Ranking',
  feature: 'Name',
  value: 'Value',
  count: 'Count',
  missing: 'Missing',
  sum: 'Total',
  avg: 'Mean',
  median: 'Median',
  min: 'Lowest',
  max: 'Highest',
  stddev: 'Standard deviation',
};

/** The widgets' own text, which `@words` replaces. */
export type Words = typeof WORDS;
