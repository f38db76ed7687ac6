// The geometry of a shapefile. shpjs is not used: it ignores the index, and
// gives a hole to the first ring whose box holds it.
import type { Geometry } from 'geojson';
import type { Position } from '../geometry';
import { polygonsOf } from './shp-rings';

const HEADER_BYTES = 100;
const RECORD_HEADER_BYTES = 8;
const [POINT, LINE, POLYGON, POINTS] = [1, 3, 5, 8];
const LAST_TYPE = 28;
/** The format's mark for no number. */
const NO_DATA = -1e38;

const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView =>
  new DataView(buffer, byteOffset, length);

/** Lengths and offsets are in 16-bit words. */
const bytesAt = (view: DataView, at: number): number => 2 * view.getUint32(at);

/** Where the index says that each record starts, if the two files agree. */
function indexedStarts(shp: DataView, shx: DataView): number[] | undefined {
  const starts = [];
  for (let at = HEADER_BYTES; at + 8 <= shx.byteLength; at += 8) {
    const [start, length] = [bytesAt(shx, at), bytesAt(shx, at + 4)];
    const fits = start + RECORD_HEADER_BYTES + length <= shp.byteLength;
    if (start < HEADER_BYTES || !fits || bytesAt(shp, start + 4) !== length)
      return undefined;
    starts.push(start);
  }
  return starts;
}

function startsInTurn(shp: DataView): number[] {
  const end = bytesAt(shp, 24);
  if (end > shp.byteLength) throw new Error('it is cut short');
  const starts = [];
  for (let at = HEADER_BYTES; at + RECORD_HEADER_BYTES <= end;) {
    const next = at + RECORD_HEADER_BYTES + bytesAt(shp, at + 4);
    if (next > end) break;
    starts.push(at);
    at = next;
  }
  return starts;
}

function positionsAt(record: DataView, at: number, count: number): Position[] {
  const positions: Position[] = [];
  for (const end = at + 16 * count; at < end; at += 16) {
    positions.push([
      record.getFloat64(at, true),
      record.getFloat64(at + 8, true),
    ]);
  }
  return positions;
}

function pathsOf(record: DataView): Position[][] {
  const [parts, points] = [
    record.getUint32(36, true),
    record.getUint32(40, true),
  ];
  const paths = [];
  for (let i = 0; i < parts; i++) {
    const from = record.getUint32(44 + 4 * i, true);
    const to = i + 1 < parts ? record.getUint32(48 + 4 * i, true) : points;
    if (to > from)
      paths.push(positionsAt(record, 44 + 4 * parts + 16 * from, to - from));
  }
  return paths;
}

function geometryOf(record: DataView): Geometry | null {
  const type = record.byteLength > 0 ? record.getUint32(0, true) : 0;
  if (type === 0) return null;
  // Heights and measures add 10 or 20 to the type, and come after the positions.
  switch (type <= LAST_TYPE && type % 10) {
    case POINT: {
      const coordinates = positionsAt(record, 4, 1)[0]!;
      return coordinates[0] < NO_DATA ? null : { type: 'Point', coordinates };
    }
    case POINTS:
      return {
        type: 'MultiPoint',
        coordinates: positionsAt(record, 40, record.getUint32(36, true)),
      };
    case LINE:
      return { type: 'MultiLineString', coordinates: pathsOf(record) };
    case POLYGON:
      return { type: 'MultiPolygon', coordinates: polygonsOf(pathsOf(record)) };
    default:
      throw new Error(
        `it has shapes of type ${type}, which are not points, lines or polygons`,
      );
  }
}

/**
 * The shape of each of the table's rows. An editor appends a changed shape and
 * leaves the old one in place, so the index is followed wherever it is sound.
 */
export function readShp(
  bytes: Uint8Array,
  index: Uint8Array | undefined,
  rows: number,
): (Geometry | null)[] {
  const shp = viewOf(bytes);
  const indexed = index && indexedStarts(shp, viewOf(index));
  const starts = indexed?.length === rows ? indexed : startsInTurn(shp);
  if (starts.length !== rows)
    throw new Error(`it has ${starts.length} shapes for ${rows} rows`);
  return starts.map((start) => {
    const from = start + RECORD_HEADER_BYTES;
    return geometryOf(
      viewOf(bytes.subarray(from, from + bytesAt(shp, start + 4))),
    );
  });
}
