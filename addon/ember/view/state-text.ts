// A dashboard's state as text that needs no escape in a URL: a version, the rings of any areas, and JSON, between dots.
import { checkConditions, checkField } from '../../model/checks';
import { isList, isRecord, must, toError } from '../../model/messages';
import type { AnyCondition, Field, Filters } from '../../model/types';

const VERSION = '1';
const MAX_LENGTH = 2_000_000;
const DIGITS =
  'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
/** Points are kept to about a metre. */
const PER_DEGREE = 1e5;

export type Camera = [
  lng: number,
  lat: number,
  zoom: number,
  bearing: number,
  pitch: number,
  /** The size of the map that it was on, in pixels. */
  width?: number,
  height?: number,
];

/** A table's order, by the name of a column. */
export interface Sort {
  name: string;
  order: 'asc' | 'desc';
}

export interface SavedState {
  kpi?: Field | null;
  filters: Filters<AnyCondition>;
  camera?: Camera;
  sorts?: Record<string, Sort>;
}

export function writeState({
  kpi,
  filters,
  camera,
  sorts = {},
}: SavedState): string {
  const parts: unknown[] = [kpi, filters, camera];
  if (Object.keys(sorts).length > 0) parts.push(sorts);
  const rings: string[] = [];
  const json = JSON.stringify(parts, (_, value: unknown) => {
    if (value === Infinity || value === -Infinity) return { $: String(value) };
    const isRing =
      isList(value) && isList(value[0]) && typeof value[0][0] === 'number';
    return isRing
      ? { $: rings.push(writeRing(value as number[][])) - 1 }
      : value;
  });
  const bytes = Array.from(new TextEncoder().encode(json), (byte) =>
    String.fromCharCode(byte),
  );
  const base64 = btoa(bytes.join(''))
    .replace(/=/g, '')
    .replace(/\+/g, '-')
    .replace(/\//g, '_');
  // The JSON comes last, so that a link that is cut short cannot be read.
  return [VERSION, ...rings, base64].join('.');
}

export function readState(text: string): SavedState {
  must(
    typeof text === 'string' && text.length <= MAX_LENGTH,
    'It',
    'text of a modest length',
    typeof text,
  );
  const [version, ...rings] = text.split('.');
  must(version === VERSION, 'Its version', VERSION, version);
  let parsed: unknown;
  try {
    const bytes = atob(rings.pop()!.replace(/-/g, '+').replace(/_/g, '/'));
    const json = new TextDecoder().decode(
      Uint8Array.from(bytes, (one) => one.charCodeAt(0)),
    );
    parsed = JSON.parse(json, (_, value: unknown) => {
      const mark = isRecord(value) ? value['$'] : undefined;
      if (typeof mark === 'number') return readRing(rings[mark]!);
      return typeof mark === 'string' && /^-?Infinity$/.test(mark)
        ? Number(mark)
        : value;
    });
  } catch (cause) {
    throw new Error(`It is cut short or damaged (${toError(cause).message}).`);
  }
  const [kpi, filters, camera, sorts] = isList(parsed) ? parsed : [];
  must(isRecord(filters), 'Its filters', 'conditions by key', filters);
  must(
    !camera ||
      (isList(camera) &&
        [5, 7].includes(camera.length) &&
        camera.every(Number.isFinite) &&
        Math.abs(camera[1] as number) <= 90),
    'Its camera',
    'a place on the map',
    camera,
  );
  must(
    !sorts || (isRecord(sorts) && Object.values(sorts).every(isSort)),
    'Its sorts',
    'columns and orders by key',
    sorts,
  );
  return {
    ...(isRecord(sorts) && { sorts: sorts as Record<string, Sort> }),
    kpi: kpi ? checkField(kpi as Field) : undefined,
    filters: Object.fromEntries(
      Object.entries(filters).map(([key, one]) => [
        key,
        checkConditions(one as AnyCondition[]),
      ]),
    ),
    camera: (camera as Camera | null) ?? undefined,
  };
}

const isSort = (sort: unknown): boolean =>
  isRecord(sort) &&
  typeof sort['name'] === 'string' &&
  (sort['order'] === 'asc' || sort['order'] === 'desc');

/** Each coordinate as its distance from the last, five bits to a character. The sixth bit says that more follow. */
function writeRing(points: number[][]): string {
  const units = points
    .flat()
    .map((degrees) => Math.round(degrees * PER_DEGREE));
  return units
    .map((value, i) => {
      const step = value - (units[i - 2] ?? 0);
      let text = '';
      let rest = step < 0 ? -2 * step - 1 : 2 * step;
      for (; rest >= 32; rest >>= 5) text += DIGITS[32 + (rest & 31)];
      return text + DIGITS[rest];
    })
    .join('');
}

function readRing(text: string): number[][] {
  const units: number[] = [];
  let [bits, shift] = [0, 0];
  for (const character of text) {
    const digit = DIGITS.indexOf(character);
    bits += (digit & 31) << shift;
    shift += 5;
    if (digit >= 32) continue;
    units.push((units.at(-2) ?? 0) + (bits & 1 ? -(bits + 1) / 2 : bits / 2));
    [bits, shift] = [0, 0];
  }
  return units.flatMap((value, i) =>
    i % 2 ? [[units[i - 1]! / PER_DEGREE, value / PER_DEGREE]] : [],
  );
}
