import { toError, unknownName } from '../../addon/model/messages';
import type { SourceSchema, TileMessage } from '../../addon/model/protocol';
import type { Diagnostic } from '../../addon/model/types';
import { LimitError, type Size } from '../limits';
import { decodeTile } from './decode-tile';
import { checkStamps } from './stamps';
import { holdsClusters, type Tile, tileName } from './tile';

interface Entry {
  tile?: Tile;
  stamp?: string;
  problem?: Diagnostic;
  /** A tile past the limits, kept so that it can be tried again when others have gone. */
  refused?: { message: TileMessage; error: LimitError };
}

/** The tiles that the map holds, and the names that any tile has shown. */
export class TileStore {
  private readonly entries = new Map<number, Entry>();
  private readonly layerNames = new Set<string>();
  private readonly propertyNames: Set<string>;
  private hasSeenTile = false;
  private hasSeenPacked = false;
  private hasSeenClusters = false;

  constructor(readonly schema: SourceSchema) {
    this.propertyNames = new Set(Object.keys(schema.fields));
  }

  /** The plain properties that the source declares or a tile has held. Clusters hide their members' properties, so then none are listed. */
  get properties(): string[] {
    if (this.hasSeenClusters) return [];
    return [...this.propertyNames].filter(
      (name) => name !== this.schema.dataProperty,
    );
  }

  /** Whether a name that is not among `properties` can be called wrong. */
  get knowsProperties(): boolean {
    return (
      !this.hasSeenClusters && (this.hasSeenTile || this.propertyNames.size > 0)
    );
  }

  /** Whether there are features, yet nothing has ever shown the packed property. */
  get lacksPacked(): boolean {
    const { dataProperty } = this.schema;
    return (
      dataProperty !== undefined &&
      !this.hasSeenPacked &&
      !this.propertyNames.has(dataProperty) &&
      this.properties.length > 0
    );
  }

  load(message: TileMessage): void {
    this.entries.delete(message.key);
    try {
      const { tile, layerNames, stamp } = decodeTile(
        message,
        this.schema,
        this.size(),
      );
      for (const name of layerNames) this.layerNames.add(name);
      for (const name of tile?.properties.keys() ?? [])
        this.propertyNames.add(name);
      this.hasSeenTile ||= tile !== undefined;
      this.hasSeenClusters ||= tile !== undefined && holdsClusters(tile);
      this.hasSeenPacked ||= tile?.packed !== undefined;
      this.entries.set(message.key, { tile, stamp });
    } catch (error) {
      if (error instanceof LimitError)
        return void this.entries.set(message.key, {
          refused: { message, error },
        });
      const text = `The tile ${tileName(message)} is left out, because it cannot be read: ${toError(error).message}.`;
      this.entries.set(message.key, {
        problem: { code: 'tile-unreadable', message: text },
      });
    }
  }

  drop(keys: readonly number[]): void {
    for (const key of keys) this.entries.delete(key);
  }

  /** Decodes a little more of some cube. False if all are done. */
  decodeSome(): boolean {
    for (const { tile } of this.entries.values())
      if (tile?.packed?.cube.decodeSome()) return true;
    return false;
  }

  /** These tiles, the most detailed first, and what is wrong with them. */
  select(keys: readonly number[]): {
    tiles: Tile[];
    diagnostics: Diagnostic[];
  } {
    const entries = keys.map((key) => {
      const earlier = this.entries.get(key)?.refused;
      if (earlier) this.load(earlier.message);
      const entry = this.entries.get(key);
      if (!entry) throw new Error('A tile did not reach the worker.');
      if (entry.refused) throw entry.refused.error;
      return entry;
    });
    checkStamps(
      entries.flatMap((entry) => entry.stamp ?? []),
      this.schema.tileStamp,
    );
    return {
      tiles: entries
        .flatMap((entry) => entry.tile ?? [])
        .sort((a, b) => b.z - a.z || a.y - b.y || a.x - b.x),
      diagnostics: [
        ...entries.flatMap((entry) => entry.problem ?? []),
        ...this.diagnoseLayer(),
      ],
    };
  }

  private diagnoseLayer(): Diagnostic[] {
    const { sourceLayer } = this.schema;
    if (
      sourceLayer === undefined ||
      this.layerNames.size === 0 ||
      this.layerNames.has(sourceLayer)
    )
      return [];
    const { message } = unknownName('source layer', sourceLayer, [
      ...this.layerNames,
    ]);
    return [
      {
        code: 'source-layer-absent',
        message: `In the tiles loaded so far: ${message}`,
      },
    ];
  }

  private size(): Size {
    const size = { fragments: 0, cells: 0 };
    for (const { tile } of this.entries.values()) {
      if (!tile) continue;
      const { length, properties, packed } = tile;
      size.fragments += length;
      size.cells += length * (properties.size + (packed?.cube.width ?? 0));
    }
    return size;
  }
}
