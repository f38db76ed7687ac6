import proj4 from 'proj4';
import { InputError, quote, type Notes } from '../../../readers/messages';
import { fromCode } from './catalogue';
import { datumShift } from './datum-shift';
import type { Definition, System } from './definition';
import { isDisputed, unprojection, type Convert } from './methods';
import { fromProjJson } from './projjson';
import { fromWkt, projStringIn } from './wkt';

interface Conversion {
  /** None if the system is as good as longitude and latitude already. */
  convert?: Convert;
  isProjected: boolean;
  /** How many metres off the datum may leave a place. */
  doubt: number;
  isDisputed?: boolean;
}

/** A doubt of fewer metres goes without a note. */
const SLIGHT = 5;
const ADVICE = 'Reproject to WGS 84, as with ogr2ogr -t_srs EPSG:4326.';

export function nameOf({ epsg, definition }: System): string {
  if (epsg) return `EPSG:${epsg}`;
  const text =
    typeof definition === 'string' ? definition : JSON.stringify(definition);
  return quote(/(?:\[|"name":)"([^"]+)"/.exec(text)?.[1] ?? text);
}

function definitionOf({ epsg, definition }: System): Definition | undefined {
  const listed = epsg && fromCode(epsg);
  if (listed || !definition) return listed || undefined;
  return typeof definition === 'string'
    ? fromWkt(definition)
    : fromProjJson(definition);
}

function byDefinition(
  system: System,
  sample: number[][],
): Conversion | undefined {
  const definition = definitionOf(system);
  const unproject = definition && unprojection(definition);
  if (!unproject) return undefined;
  const { method, meridian, unit } = definition;
  const { convert: shift, doubt } = datumShift(
    definition,
    sample.map(unproject),
  );
  const isDegrees = !method && !meridian && Math.abs(unit - 1) < 1e-6;
  const shifted: Convert = (position) => {
    const degrees = unproject(position);
    return degrees.every(Number.isFinite) ? shift!(degrees) : degrees;
  };
  return {
    convert: shift ? shifted : isDegrees ? undefined : unproject,
    isProjected: Boolean(method),
    isDisputed: isDisputed(definition),
    doubt,
  };
}

/** A PROJ string is proj4's own language. */
function byProjString({ definition }: System): Conversion | undefined {
  if (typeof definition !== 'string') return undefined;
  const text = projStringIn(definition) ?? definition;
  if (!text.startsWith('+') || /nadgrids=(?!@null)|NAD27/.test(text))
    return undefined;
  try {
    const converter = proj4(text, 'EPSG:4326');
    return {
      convert: (position) => converter.forward(position, true),
      isProjected: !/proj=l(ong?lat|atlon)/.test(text),
      doubt: /WGS84|NAD83|GRS80|a=6378137\b/i.test(text) ? 0 : Infinity,
    };
  } catch {
    return undefined;
  }
}

/** A way to longitude and latitude. `sample` holds some of the file's positions. */
export function converterFor(
  path: string,
  system: System,
  sample: number[][],
  notes: Notes,
): Conversion {
  const conversion = byDefinition(system, sample) ?? byProjString(system);
  if (!conversion) {
    throw new InputError(
      `${path} is in ${nameOf(system)}, which pack cannot convert. ${ADVICE}`,
    );
  }
  const { convert, doubt } = conversion;
  if (convert)
    notes.add('reprojected', `${path} was reprojected from ${nameOf(system)}.`);
  if (conversion.isDisputed) {
    notes.add(
      'disputed-projection',
      `Programs disagree on the projection of ${path}, so its shapes may lie some tens of kilometres off. Export it in WGS 84 from the program that made it.`,
    );
  }
  if (doubt > SLIGHT) {
    notes.add(
      'datum',
      doubt === Infinity
        ? `The shift from the datum of ${path} to WGS 84 is not known there, so its shapes may lie some hundreds of metres off, or on a remote island a few kilometres. ${ADVICE}`
        : `The shift from the datum of ${path} to WGS 84 is known only roughly, so its shapes may lie about ${Math.ceil(doubt)} metres off. If that matters, reproject them with your country's grid of shifts.`,
    );
  }
  return conversion;
}
