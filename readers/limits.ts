/** The most that `pack` takes. */
export const LIMITS = {
  features: 1_000_000,
  kpis: 100_000,
  /** Features times KPIs, in each layout. */
  cells: { packed: 50_000_000, columns: 500_000_000 },
  /** Enough for the whole world at the default zooms. */
  tiles: 2_000_000,
  /** More bring a warning, unless `--max-tiles` is given. */
  emptyTiles: 100_000,
  zoom: 18,
  /** A JSON file is parsed whole, and must fit in one string. */
  jsonCharacters: 400_000_000,
  rowCharacters: 10_000_000,
  /** A file that is read whole: a part of a shapefile, or a GeoPackage. */
  wholeFileBytes: 1_000_000_000,
  archive: { files: 10_000, bytes: 4_000_000_000 },
  /** One sheet of a workbook, or its list of texts, unzipped. */
  sheetBytes: 500_000_000,
  transposedCells: 5_000_000,
  /** To read a shapefile, a GeoPackage, a GeoParquet file or a sheet once. */
  readSeconds: 120,
} as const;
