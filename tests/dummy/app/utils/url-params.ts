// A dashboard's state as query parameters. Whatever cannot be read falls back on its default.
import type {
  Condition,
  Coordinates,
  Dictionary,
} from 'ember-vector-data-view/core';

export const PARAM_NAMES = [
  'kpi',
  'range',
  'states',
  'selected',
  'classes',
  'engine',
  'at',
] as const;

/** Empty text stands for the default, and is left out of the URL. */
export type Params = Record<(typeof PARAM_NAMES)[number], string>;

export interface Camera {
  center: [longitude: number, latitude: number];
  zoom: number;
}

/** Unlike a comma, this needs no escape in a URL. */
const SEPARATOR = '_';
const INCLUSIVE = 'inclusive';

const split = (text: string): string[] => text.split(SEPARATOR);
const toNumber = (text = ''): number => (text.trim() ? Number(text) : NaN);

export function readChoice<Choice extends string>(
  text: string,
  choices: readonly { value: Choice }[],
): Choice {
  return (choices.find(({ value }) => value === text) ?? choices[0]!).value;
}

export function readKpi(
  text: string,
  dict: Dictionary,
  defaults: Coordinates,
): Coordinates {
  const wanted = split(text);
  return Object.fromEntries(
    Object.entries(dict).map(([level, members], i) => [
      level,
      members.find((member) => member === wanted[i]) ?? defaults[level]!,
    ]),
  );
}

export function writeKpi(coordinates: Coordinates, dict: Dictionary): string {
  return Object.keys(dict)
    .map((level) => coordinates[level])
    .join(SEPARATOR);
}

export function readRange(text: string): Condition[] {
  const [from, to, end] = split(text);
  const [low, high] = [toNumber(from), toNumber(to)];
  if (!Number.isFinite(high - low) || low > high) return [];
  return [
    { property: 'kpi_value', op: '>=', value: low },
    { property: 'kpi_value', op: end === INCLUSIVE ? '<=' : '<', value: high },
  ];
}

export function writeRange([low, high]: readonly Condition[]): string {
  if (!low || !high) return '';
  const end = high.op === '<=' ? [INCLUSIVE] : [];
  return [low.value, high.value, ...end].join(SEPARATOR);
}

export function readStates(text: string): Condition[] {
  const value = split(text).filter(Boolean);
  return value.length ? [{ property: 'state', op: 'in', value }] : [];
}

export function writeStates(conditions: readonly Condition[]): string {
  return conditions.flatMap(({ value }) => value).join(SEPARATOR);
}

export function readCamera(text: string): Camera | null {
  const [latitude = NaN, longitude = NaN, zoom = NaN] =
    split(text).map(toNumber);
  const isOnEarth = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return isOnEarth && zoom >= 0 && zoom <= 24
    ? { center: [longitude, latitude], zoom }
    : null;
}

export function writeCamera(camera: Camera | null): string {
  if (!camera) return '';
  const [longitude, latitude] = camera.center;
  return [latitude, longitude, camera.zoom]
    .map((value) => Number(value.toFixed(3)))
    .join(SEPARATOR);
}
