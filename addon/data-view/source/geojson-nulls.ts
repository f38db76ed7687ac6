// The map filters a GeoJSON source's own features, but its tiles lose their
// nulls. A filter such as `["has", name]` can tell a null from an absent
// property, so for those the nulls are read from the source's data.
import type { Feature, GeoJSON, Geometry } from 'geojson';
import { sourceRequest } from '../map/internals/requests';
import type { MapApi, MapSource } from '../map/types';
import { mercatorX, mercatorY } from '../../model/mercator';
import { isRecord, toError } from '../../model/messages';
import type { NullProperties, SourceFeature } from '../../model/protocol';
import { signatureOf } from '../../model/signature';

const TIMEOUT = 60_000;
const TELLS_NULL_FROM_ABSENT = /"!?has"|null|"properties"/;
const READS_ANY_PROPERTY = /"has",\[|"properties"/;

/** Finds the nulls that a layer's filter can see, once for each filter and each new set of data. */
export class GeoJsonNulls {
  private found?: {
    source: MapSource;
    filter: string;
    nulls: Promise<NullProperties>;
  };

  constructor(private readonly map: MapApi) {}

  /** The same promise until something changes, or `undefined` if nulls make no difference. */
  seenBy(
    layerFilter: unknown,
    source: MapSource,
    dataProperty: string | undefined,
  ): Promise<NullProperties> | undefined {
    if (source.type !== 'geojson' || !layerFilter) return undefined;
    const filter = JSON.stringify(layerFilter);
    if (!TELLS_NULL_FROM_ABSENT.test(filter)) return undefined;
    if (this.found?.source !== source || this.found.filter !== filter) {
      const nulls = this.read(source, filter, dataProperty).catch(
        (cause: unknown) => {
          if (this.found?.nulls === nulls) this.forget();
          throw new Error(
            `The layer's filter tests for nulls, which only the source's GeoJSON shows, and that could not be read: ${toError(cause).message}`,
            { cause },
          );
        },
      );
      this.found = { source, filter, nulls };
    }
    return this.found.nulls;
  }

  forget(): void {
    this.found = undefined;
  }

  private async read(
    source: MapSource,
    filter: string,
    dataProperty: string | undefined,
  ): Promise<NullProperties> {
    const { data, generateId, promoteId } = source.serialize();
    const json = (
      typeof data === 'string' ? await this.fetch(data) : data
    ) as GeoJSON;
    const features =
      json.type === 'FeatureCollection'
        ? json.features
        : json.type === 'Feature'
          ? [json]
          : [];

    const nullNames = new Set<string>();
    for (const { properties } of features)
      for (const name in properties)
        if (properties[name] === null) nullNames.add(name);
    const names = [...nullNames].filter(
      (name) =>
        READS_ANY_PROPERTY.test(filter) ||
        filter.includes(JSON.stringify(name)),
    );

    const describe = (
      { id, properties, geometry }: Feature,
      index: number,
      name: string,
    ): SourceFeature => ({
      isNull: properties?.[name] === null,
      id: promoteId
        ? undefined
        : generateId
          ? index
          : isTileId(id)
            ? id
            : undefined,
      signature: signatureOf(Object.entries(properties ?? {}), dataProperty),
      box: boxOf(geometry),
    });
    return Object.fromEntries(
      names.map((name) => [
        name,
        features.every(({ properties }) => properties?.[name] !== undefined) ||
          features.flatMap((feature, index) =>
            (feature.properties?.[name] ?? null) === null
              ? describe(feature, index, name)
              : [],
          ),
      ]),
    );
  }

  private async fetch(given: string): Promise<unknown> {
    const { url, headers, credentials } = await sourceRequest(this.map, given);
    const response = await fetch(url, {
      headers,
      credentials,
      signal: AbortSignal.timeout(TIMEOUT),
    });
    if (!response.ok) throw new Error(`${url} answered ${response.status}.`);
    return response.json();
  }
}

const isTileId = (id: unknown): id is number =>
  Number.isSafeInteger(id) && (id as number) >= 0;

function boxOf(geometry: Geometry | null): number[] {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  const visit = (part: unknown): void => {
    if (isRecord(part)) visit(part['coordinates'] ?? part['geometries']);
    else if (!Array.isArray(part)) return;
    else if (typeof part[0] !== 'number') part.forEach(visit);
    else {
      const [lng, lat] = part as [number, number];
      [west, east] = [Math.min(west, lng), Math.max(east, lng)];
      [south, north] = [Math.min(south, lat), Math.max(north, lat)];
    }
  };
  visit(geometry);
  return [mercatorX(west), mercatorY(north), mercatorX(east), mercatorY(south)];
}
