const CARD_WORDS = {
  loading: 'Loading…',
  empty: 'Nothing in view',
  noKpi: 'No indicator chosen',
  partial: 'Part of the map did not load',
  notDrawn: 'The layer is hidden, or not drawn at this zoom',
  noData: 'No data',
  noClasses: 'No classes to show',
  clear: 'Clear',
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

const FURTHER_WORDS = {
  filteredOut: 'Nothing passes the filters',
  loadedOnly: 'Counts only the part of the map that has loaded',
  failed: 'The data could not be loaded. Try again, or reload the page.',
  retry: 'Try again',
  cause: 'Details',
  unavailable: 'Not available',
  points: 'points',
  otherFilters: 'Other filters',
  inView: 'In view',
  measure: 'Measure',
  weightedBy: 'Weighted by #',
  change: '#, change',
  changeSince: 'Change since',
  since: '#, change since #',
  rolledUp: '#, # for #',
  noComparison: 'The period to compare with runs past the end of the data',
  none: 'None',
  by: '# by #',
  signedRange: '# to #',
  brush: 'Drag to filter',
  brushPeriod: 'Drag to roll up a period',
  sortByName: 'A–Z',
  search: 'Search',
  moreMatches: 'Keep typing to see other matches',
  noMatch: 'No match',
  noMatchFiltered: 'No match within the filters',
  noMatchLoaded: 'No match in the loaded part of the map',
  table: 'Table',
  download: 'Download CSV',
  previous: 'Previous page',
  next: 'Next page',
  page: '#–# of #',
  area: 'Area',
  drawn: 'Drawn',
  box: 'Box',
  circle: 'Circle',
  free: 'Free shape',
  drawHint:
    'Drag on the map. Or move with the arrow keys and press Enter at each corner, and again to finish.',
  radius: 'Radius #',
  countsWhole: 'A place that the area touches counts whole',
};

/** The widgets' own text. Each `#` stands for a number or a name. */
export const WORDS = { ...CARD_WORDS, ...FURTHER_WORDS };

export type AllWords = typeof WORDS;

/** The widgets' own text, which `@words` replaces. A translation that lacks the optional ones is still whole. */
export type Words = typeof CARD_WORDS & Partial<typeof FURTHER_WORDS>;

export function fill(phrase: string, ...parts: string[]): string {
  return phrase.replace(/#/g, () => parts.shift() ?? '');
}
