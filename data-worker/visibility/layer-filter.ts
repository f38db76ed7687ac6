import {
  type Feature,
  featureFilter,
  type FilterSpecification,
  type ICanonicalTileID,
} from '@maplibre/maplibre-gl-style-spec';
import { toError } from '../../addon/data-view/shared/messages';
import type { OwnLayer } from '../../addon/data-view/shared/protocol';
import { pathsOf } from '../tiles/outlines';
import { propertyOf, type Tile } from '../tiles/tile';

/** The units in which `within` and `distance` expect geometry. */
const EXPRESSION_EXTENT = 8192;

/** The layer's own filter, in the old syntax or the new, as the map applies it. */
export class LayerFilter {
  private readonly compiled: ReturnType<typeof featureFilter>;
  private readonly results = new WeakMap<Tile, Uint8Array>();

  constructor(
    { filter, globalState }: OwnLayer,
    private readonly isGeoJson: boolean,
  ) {
    try {
      this.compiled = featureFilter(
        filter as FilterSpecification,
        'filter',
        globalState,
      );
    } catch (cause) {
      throw new Error(
        `The layer's own filter cannot be applied to the numbers: ${toError(cause).message}`,
        { cause },
      );
    }
  }

  /** 1 for each fragment that passes. */
  passing(tile: Tile): Uint8Array {
    if (!this.results.has(tile)) this.results.set(tile, this.evaluate(tile));
    return this.results.get(tile)!;
  }

  private evaluate(tile: Tile): Uint8Array {
    const passing = new Uint8Array(tile.length);
    const globals = { zoom: tile.filterZoom };
    const scale = EXPRESSION_EXTENT / tile.extent;
    let fragment = 0;
    // A filter reads a property or two, so no fragment gets an object of them all.
    const properties = new Proxy(
      {},
      {
        has: (_, name: string) =>
          propertyOf(tile, fragment, name) !== undefined,
        get: (_, name: string) =>
          this.isGeoJson
            ? revive(propertyOf(tile, fragment, name))
            : propertyOf(tile, fragment, name),
      },
    );

    for (; fragment < tile.length; fragment++) {
      const type = tile.types[fragment]!;
      const feature: Feature = {
        type: type as Feature['type'],
        id: Number.isNaN(tile.ids[fragment]) ? undefined : tile.ids[fragment],
        properties,
        geometry: this.compiled.needGeometry
          ? pathsOf(tile.outlines, fragment, type).map((path) =>
              path.map(([x, y]) => ({ x: x * scale, y: y * scale })),
            )
          : undefined,
      };
      passing[fragment] = Number(
        this.compiled.filter(
          globals,
          feature,
          tile as unknown as ICanonicalTileID,
        ),
      );
    }
    return passing;
  }
}

/** The map filters a GeoJSON feature by its real arrays and objects, which its tiles hold as text. */
function revive(value: unknown): unknown {
  if (typeof value !== 'string' || !/^[[{]/.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}
