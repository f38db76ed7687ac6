/** The most that `pack` takes. */
export const LIMITS = {
  features: 1_000_000,
  kpis: 100_000,
  /** Features times KPIs, in each layout. */
  cells: { packed: 50_000_000, columns: 500_000_000 },
  /** Enough for the whole world at the default zooms. */
  tiles: 2_000_000,
  zoom: 18,
  /** A JSON file is parsed whole, and must fit in one string. */
  jsonCharacters: 400_000_000,
  rowCharacters: 10_000_000,
} as const;
