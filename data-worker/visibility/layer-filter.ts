import type {
  Feature,
  ICanonicalTileID,
} from '@maplibre/maplibre-gl-style-spec';
import type { NullProperties, SourceSchema } from '../../addon/model/protocol';
import type { Diagnostic } from '../../addon/model/types';
import { idReader } from '../rows/identity';
import { anyPropertyOf } from '../tiles/fragments';
import { pathsOf } from '../tiles/outlines';
import type { Tile } from '../tiles/tile';
import {
  type CompiledFilter,
  compileFilter,
  type OwnFilter,
} from './compile-filter';
import { NullFinder } from './nulls';

/** The units in which `within` and `distance` expect geometry. */
const EXPRESSION_EXTENT = 8192;

/** The layer's own filter, in the old syntax or the new, as the map applies it. */
export class LayerFilter {
  readonly diagnostics: Diagnostic[];
  private readonly compiled: CompiledFilter;
  private readonly isGeoJson: boolean;
  private readonly dataProperty: string | undefined;
  /** The property that the filter's `id` reads, if not the feature's own. */
  private readonly idProperty: string | undefined;
  private readonly parsesId: boolean;
  private readonly nullFinders: [name: string, finder: NullFinder][];
  private readonly results = new WeakMap<Tile, Uint8Array>();

  constructor(layer: OwnFilter, schema: SourceSchema, nulls: NullProperties) {
    ({ compiled: this.compiled, diagnostics: this.diagnostics } =
      compileFilter(layer));
    this.isGeoJson = schema.sourceLayer === undefined;
    this.dataProperty = schema.dataProperty;
    this.idProperty = layer.filterId?.startsWith('promoted')
      ? schema.promoteId
      : undefined;
    this.parsesId = layer.filterId === 'promoted-integer';
    this.nullFinders = Object.entries(nulls).map(([name, features]) => [
      name,
      new NullFinder(name, features),
    ]);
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
    const idOf = idReader(tile, this.idProperty);
    const nulls = new Map(
      this.nullFinders.map(([name, finder]) => [name, finder.nullsIn(tile)]),
    );
    const read = (name: string): unknown => {
      const value = anyPropertyOf(tile, fragment, name, this.dataProperty);
      if (value === undefined)
        return nulls.get(name)?.[fragment] ? null : undefined;
      return this.isGeoJson ? revive(value) : value;
    };
    // A filter reads a property or two, so no fragment gets an object of them all.
    const properties = new Proxy(
      {},
      {
        has: (_, name: string) => read(name) !== undefined,
        get: (_, name: string) => read(name),
      },
    );

    for (; fragment < tile.length; fragment++) {
      const type = tile.types[fragment]!;
      const id = idOf(fragment) ?? undefined;
      const feature: Feature = {
        type: type as Feature['type'],
        id: this.parsesId && typeof id === 'string' ? parseInt(id, 10) : id,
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
