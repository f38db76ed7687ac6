// Checks what a request asks for, before the database sees it.
import { json } from 'node:stream/consumers';

/** @typedef {{ cells: { year: string, kpi: string }[], ids: string[] }} ValuesRequest */

const MAX_ZOOM = 22;
const MAX_BYTES = 5_000_000;
const MAX_VALUES = 1_000_000;

export class BadRequest extends Error {}

/**
 * PostgreSQL's text cannot hold a zero byte.
 * @param {unknown} value
 */
const isText = (value) => typeof value === 'string' && !value.includes('\0');

/** @param {string} path As in `/tiles/6/32/22`. */
export function tileAddress(path) {
  const [z = NaN, x = NaN, y = NaN] =
    /^\/tiles\/(\d+)\/(\d+)\/(\d+)$/.exec(path)?.slice(1).map(Number) ?? [];
  if (z <= MAX_ZOOM && x < 2 ** z && y < 2 ** z) return [z, x, y];
  throw new BadRequest('There is no such tile.');
}

/**
 * @param {import('node:http').IncomingMessage} request
 * @returns {Promise<ValuesRequest>}
 */
export async function valuesRequest(request) {
  if (!(Number(request.headers['content-length']) <= MAX_BYTES))
    throw new BadRequest(`Give a Content-Length of ${MAX_BYTES} or less.`);
  const { cells, ids } = Object(await json(request).catch(() => null));
  if (
    !Array.isArray(cells) ||
    !Array.isArray(ids) ||
    !cells.every((cell) => isText(cell?.year) && isText(cell?.kpi)) ||
    !ids.every(isText)
  )
    throw new BadRequest('Send { cells: [{ year, kpi }], ids }, all as text.');
  if (cells.length * ids.length > MAX_VALUES)
    throw new BadRequest(`Ask for ${MAX_VALUES} values or fewer at a time.`);
  return { cells, ids };
}
