import type { Geometry } from 'geojson';

const START =
  /^\s*(?:SRID=(\d+);\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(?:ZM?|M)?\s*(?=\(|EMPTY)/i;
const TYPES = ['Point', 'LineString', 'Polygon'].flatMap((type) => [
  type,
  `Multi${type}`,
]);
const DEEPEST = 20;

export const isWkt = (text: string): boolean => START.test(text);

/** The EPSG code that PostGIS puts before a geometry. */
export const sridOf = (text: string): number =>
  Number(START.exec(text)?.[1] ?? 0);

/** A geometry from its well-known text. Throws a `SyntaxError` unless the text is whole. */
export function parseWkt(text: string): Geometry {
  const tokens =
    text.replace(/^\s*SRID=\d+;/i, '').match(/[(),]|[^(),\s][^(),]*/g) ?? [];
  let at = 0;
  const next = (): string => tokens[at++]?.trim() ?? '';

  function listOf<Item>(depth: number, item: (depth: number) => Item): Item[] {
    if (next() !== '(' || depth > DEEPEST) throw new SyntaxError();
    const items = [];
    do items.push(item(depth + 1));
    while (next() === ',');
    if (tokens[at - 1] !== ')') throw new SyntaxError();
    return items;
  }

  function coordinates(depth: number): unknown[] {
    if (tokens[at] === '(') return listOf(depth, coordinates);
    const words = next();
    if (/^EMPTY$/i.test(words)) return [];
    const numbers = words.split(/\s+/, 2).map(Number);
    if (numbers.length < 2 || numbers.some(Number.isNaN))
      throw new SyntaxError();
    return numbers;
  }

  function geometry(depth: number): Geometry {
    const [, name, empty] =
      /^(\w+?)\s*(?:ZM?|M)?(\s+EMPTY)?$/i.exec(next()) ?? [];
    if (/^GeometryCollection$/i.test(name ?? ''))
      return {
        type: 'GeometryCollection',
        geometries: empty ? [] : listOf(depth, geometry),
      };
    const type = TYPES.find(
      (each) => each.toLowerCase() === name?.toLowerCase(),
    );
    if (!type) throw new SyntaxError();
    const list = empty ? [] : listOf(depth, coordinates);
    if (type === 'Point' && list.length > 1) throw new SyntaxError();
    // The points of a MULTIPOINT may each have brackets, or not.
    const points = (): unknown[] =>
      type === 'Point' ? list.flat(2) : list.map((point) => point.flat());
    return {
      type,
      coordinates: type.endsWith('Point') ? points() : list,
    } as Geometry;
  }

  const result = geometry(0);
  if (at !== tokens.length) throw new SyntaxError();
  return result;
}
