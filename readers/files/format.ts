import { ReadError } from '../messages';
import type { InputFile } from './file';

type Format = 'zip' | 'parquet' | 'shapefile' | 'geopackage' | 'text';

const AS_SHAPES = 'Convert it to GeoJSON or a GeoPackage, as ogr2ogr does';
const AS_TABLE = 'Save it as .xlsx or CSV';
const UNPACK = 'Unpack it first';

const FORMATS: [start: string, format: Format][] = [
  ['PK\x03\x04', 'zip'],
  ['PK\x05\x06', 'zip'],
  ['PAR1\x15', 'parquet'],
  ['\0\0\x27\x0a', 'shapefile'],
  ['SQLite format', 'geopackage'],
];

const REFUSED_STARTS = [
  [
    '\xd0\xcf\x11\xe0',
    'an old Excel workbook (.xls), or one with a password',
    `${AS_TABLE}, with no password`,
  ],
  ['fgb\x03', 'FlatGeobuf', AS_SHAPES],
  ['ARROW1', 'an Arrow or Feather file', 'Save it as Parquet'],
  ['%PDF-', 'a PDF', 'Fetch its table as .xlsx or CSV'],
  ['7z\xbc\xaf', 'a 7z archive', UNPACK],
  ['Rar!\x1a', 'a RAR archive', UNPACK],
  ['\xfd7zXZ', 'an xz archive', UNPACK],
  ['\x28\xb5\x2f\xfd', 'a Zstandard archive', UNPACK],
  ['PMTiles\x03', 'a PMTiles archive', 'Give the shapes that it was made from'],
] as const;

/** These also tell what an archive is, by the files in it. */
const REFUSED_NAMES = [
  [/\.kml$/i, 'KML', AS_SHAPES],
  [/\.gml$/i, 'GML', AS_SHAPES],
  [/\.gdbtable$/i, 'a file geodatabase', AS_SHAPES],
  [/\.(mif|mid)$/i, 'a MapInfo file', AS_SHAPES],
  [/\.(dbf|shx|prj|cpg)$/i, 'a part of a shapefile', 'Give its .shp'],
  [/^content\.xml$/, 'an OpenDocument file (.ods)', AS_TABLE],
  [/^xl\/workbook\.bin$/, 'a binary workbook (.xlsb)', AS_TABLE],
  [/\.iwa$/, 'a Numbers file', AS_TABLE],
  [/\.(sav|dta|sas7bdat|rds)$/i, "a statistics program's own file", AS_TABLE],
  [/\.(tar(\.gz)?|tgz)$/i, 'a tar archive', UNPACK],
] as const;

const REFUSED_MARKUP = [
  [/<kml\b/i, 'KML', AS_SHAPES],
  [/<gpx\b/i, 'GPX', AS_SHAPES],
  [/opengis\.net\/gml/, 'GML', AS_SHAPES],
  [/<(!doctype html|html|table)\b/i, 'a web page', 'Fetch the data itself'],
  [/^/, 'XML', AS_TABLE],
] as const;

function refuse(
  path: string,
  found: readonly [unknown, string, string] | undefined,
): void {
  if (!found) return;
  const [, name, mend] = found;
  throw new ReadError(
    'unread-format',
    `${path} is ${name}, which cannot be read. ${mend}.`,
  );
}

/** Throws if one of these file names is of a format that is known, but not read. */
export function refuseNames(path: string, names: readonly string[]): void {
  refuse(
    path,
    REFUSED_NAMES.find(([form]) => names.some((name) => form.test(name))),
  );
}

export function refuseMarkup(path: string, opening: string): void {
  if (!/^\s*<([?!]|[a-z][\w:]*[\s>])/i.test(opening)) return;
  refuse(
    path,
    REFUSED_MARKUP.find(([form]) => form.test(opening)),
  );
}

/** A file's format, by its first bytes. One that is not read is refused by its name. */
export function formatOf({ path, start }: InputFile): Format {
  if (!start) throw new ReadError('empty', `${path} is empty.`);
  const known = FORMATS.find(([magic]) => start.startsWith(magic));
  if (known && !/\.shx$/i.test(path)) return known[1];
  refuse(
    path,
    REFUSED_STARTS.find(([magic]) => start.startsWith(magic)),
  );
  refuseNames(path, [path]);
  return 'text';
}
