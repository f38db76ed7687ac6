import {
  isList,
  isRecord,
  must,
  mustBeOneOf,
  parseJson,
  unknownName,
} from './messages';
import type { Coordinates, Dictionary } from './types';

const MAX_KPIS = 1_000_000;

/** A series or a period looks up every member of a level. */
const positions = new WeakMap<string[], Map<string, number>>();

/** A checked copy of a dictionary, with every member as text. */
export function readDictionary(input: unknown): Dictionary {
  const levels =
    typeof input === 'string' ? parseJson(input, 'The dictionary') : input;
  must(
    isRecord(levels) && Object.keys(levels).length > 0,
    'The dictionary',
    'an object of levels',
    levels,
  );
  const dict = Object.fromEntries(
    Object.entries(levels).map(([level, given]) => {
      const members = isList(given) ? given.map(String) : [];
      must(
        members.length > 0 && new Set(members).size === members.length,
        `The level "${level}"`,
        'a list of distinct members',
        given,
      );
      return [level, members];
    }),
  );
  must(
    cubeSize(dict) <= MAX_KPIS,
    'The number of KPIs in the dictionary',
    `at most ${MAX_KPIS}`,
    cubeSize(dict),
  );
  return dict;
}

export function cubeSize(dict: Dictionary): number {
  return Object.values(dict).reduce(
    (size, members) => size * members.length,
    1,
  );
}

export function membersOf(dict: Dictionary, level: string): string[] {
  mustBeOneOf('level', level, Object.keys(dict));
  return dict[level]!;
}

export function positionOf(
  dict: Dictionary,
  level: string,
  member: string | number,
): number {
  const members = membersOf(dict, level);
  if (!positions.has(members))
    positions.set(members, new Map(members.map((one, i) => [one, i])));
  const position = positions.get(members)!.get(String(member));
  if (position === undefined)
    throw unknownName(`"${level}" member`, member, members);
  return position;
}

/** Where the cube holds these coordinates. The last level varies fastest. */
export function indexOf(dict: Dictionary, coordinates: Coordinates): number {
  for (const level of Object.keys(coordinates)) membersOf(dict, level);
  return Object.entries(dict).reduce((index, [level, members]) => {
    if (!Object.hasOwn(coordinates, level)) {
      throw new Error(
        `The level "${level}" needs a member, such as "${members[0]}", and there is no active KPI to take one from.`,
      );
    }
    return (
      index * members.length + positionOf(dict, level, coordinates[level]!)
    );
  }, 0);
}

export function coordinatesAt(
  dict: Dictionary,
  index: number,
): Record<string, string> {
  let stride = cubeSize(dict);
  return Object.fromEntries(
    Object.entries(dict).map(([level, members]) => {
      stride /= members.length;
      return [level, members[Math.floor(index / stride) % members.length]!];
    }),
  );
}
