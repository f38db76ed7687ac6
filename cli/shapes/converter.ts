import proj4, { type Converter } from 'proj4';
import { InputError, quote, type Notes } from '../../readers/messages';

/** A coordinate system, as a file states it. The definition is WKT or PROJJSON. */
export interface System {
  epsg?: number;
  definition?: string | object;
}

const PARAMETERS = [
  'a',
  'x0',
  'y0',
  'long0',
  'lat0',
  'k0',
  'to_meter',
] as const;

/** What proj4 makes of a definition. */
type Projection = InstanceType<typeof proj4.Proj> &
  Partial<Record<(typeof PARAMETERS)[number], number>> & {
    projName: string;
    from_greenwich?: number;
    datum: { datum_type: number; datum_params?: number[] };
  };

const WGS84_RADIUS = 6_378_137;
/** proj4's kinds of datum. */
const [GRID_SHIFT, UNKNOWN_DATUM] = [3, 5];
const ADVICE = 'Reproject to WGS 84, as with ogr2ogr -t_srs EPSG:4326.';

export function nameOf({ epsg, definition }: System): string {
  if (epsg) return `EPSG:${epsg}`;
  const text =
    typeof definition === 'string' ? definition : JSON.stringify(definition);
  return quote(/(?:\[|"name":)"([^"]+)"/.exec(text)?.[1] ?? text);
}

function parse(definition: System['definition']): Projection | undefined {
  try {
    return definition
      ? (new proj4.Proj(definition as string) as Projection)
      : undefined;
  } catch {
    return undefined;
  }
}

const isModern = ({ a }: Projection): boolean =>
  Math.abs(a! - WGS84_RADIUS) < 1;

const catalogue = async (): Promise<Record<string, string[] | undefined>> =>
  (await import('proj4-list')).default;

/** A .prj does not say how its datum lies to WGS 84. The catalogue does, if one datum has this very grid. */
async function withKnownDatum(stated: Projection): Promise<Projection> {
  const isAlike = (other: Projection): boolean =>
    PARAMETERS.every((name) => {
      const unset = name === 'k0' || name === 'to_meter' ? 1 : 0;
      const tolerance = /^[axy]/.test(name) ? 0.05 : 1e-7;
      return (
        Math.abs((other[name] ?? unset) - (stated[name] ?? unset)) < tolerance
      );
    });
  const datums = Object.values(await catalogue())
    .flatMap((entry) => parse(entry?.[1]) ?? [])
    .filter((other) => other.datum.datum_params && isAlike(other))
    .map(({ datum }) => datum);
  const shifts = new Set(
    datums.map(({ datum_params: shift }) => String(shift)),
  );
  return shifts.size === 1
    ? Object.assign(stated, { datum: datums[0] })
    : stated;
}

async function projectionOf({
  epsg,
  definition,
}: System): Promise<Projection | undefined> {
  const listed = epsg && parse((await catalogue())[`EPSG:${epsg}`]?.[1]);
  if (listed) return listed;
  const stated = parse(definition) ?? parse(`EPSG:${epsg}`);
  if (!stated || isModern(stated) || stated.projName === 'longlat')
    return stated;
  return /TOWGS84/.test(JSON.stringify(definition))
    ? stated
    : withKnownDatum(stated);
}

/** A way to longitude and latitude, or nothing if the system is as good as those already. */
export async function converterFor(
  path: string,
  system: System,
  notes: Notes,
): Promise<{ converter: Converter; isProjected: boolean } | undefined> {
  const source = await projectionOf(system);
  if (!source) {
    throw new InputError(
      `${path} is in ${nameOf(system)}, which pack cannot convert. ${ADVICE}`,
    );
  }
  const { projName, datum, from_greenwich: meridian } = source;
  const isProjected = projName !== 'longlat';
  if (!isProjected && isModern(source) && !meridian) return undefined;
  notes.add('reprojected', `${path} was reprojected from ${nameOf(system)}.`);
  // The grids that some datums need are large files, which are not shipped.
  if (datum.datum_type === GRID_SHIFT) datum.datum_type = UNKNOWN_DATUM;
  if (datum.datum_type === UNKNOWN_DATUM && !isModern(source)) {
    notes.add(
      'datum',
      `The shift from the datum of ${path} to WGS 84 is not known, so its shapes may lie up to a few hundred metres off. ${ADVICE}`,
    );
  }
  return { converter: proj4(source, new proj4.Proj('EPSG:4326')), isProjected };
}
