import type { Catalog } from '../../model/catalog';
import type { LayerInfo } from '../map/layer';
import {
  describeAhead,
  describeSource,
  type SourceInfo,
  type SourceOptions,
} from './describe';
import { metadataUrlOf } from './metadata';
import { noteTiles, refetchTiles, schemaAfterSetTiles } from './other-release';
import type { MapApi } from '../map/types';
import { toError } from '../../model/messages';
import type { DictionaryLabels } from '../../model/types';

/** Keeps the description of whichever source a layer now draws from. */
export class LayerSource {
  /** `undefined` while the TileJSON is on its way. */
  info?: SourceInfo;
  /** Changes whenever `info` does. */
  revision = 0;
  /** The plain properties that the worker has met. */
  properties: readonly string[] = [];
  private ahead?: SourceInfo;
  private current?: {
    layer: LayerInfo;
    url?: string;
    /** The engine makes a new list each time that it loads the TileJSON. */
    tiles?: string[];
    outcome?: SourceInfo | Error;
  };

  constructor(
    private readonly map: MapApi,
    private readonly options: SourceOptions,
    private readonly onDescribed: () => void,
  ) {}

  /** What is known so far of the names that fields may use. */
  get catalog(): Catalog | undefined {
    const { dict, dataProperty = 'data' } = this.options;
    const info = this.info ?? this.ahead;
    if (!info) return dict ? { dict, dataProperty, properties: [] } : undefined;
    return {
      ...info.schema,
      measures: info.measures,
      properties: this.properties,
    };
  }

  get labels(): DictionaryLabels | undefined {
    return (this.info ?? this.ahead)?.labels;
  }

  /** `undefined` while the TileJSON is on its way. Throws if it cannot be used. */
  describe(layer: LayerInfo): SourceInfo | undefined {
    const { source, sourceLayer } = layer;
    const url = metadataUrlOf(source);
    const tiles = url && source.loaded() ? source.tiles : undefined;
    const known = this.current;
    if (
      known?.layer.source !== source ||
      known.layer.sourceLayer !== sourceLayer ||
      known.url !== url ||
      (tiles && known.tiles && known.tiles !== tiles)
    )
      this.load(layer, url);
    this.current!.tiles ??= tiles;
    noteTiles(source);
    const { outcome } = this.current!;
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  /** Call this when the tiles are not of the description's release. True if another update may do better. */
  mendRelease(): boolean {
    const { current, info } = this;
    if (!current || !info) return true;
    const { source } = current.layer;
    const schema = schemaAfterSetTiles(source, info.schema);
    if (!schema) return !source.loaded() || refetchTiles(source);
    this.info = current.outcome = { ...info, schema };
    this.revision++;
    return true;
  }

  private load(layer: LayerInfo, url: string | undefined): void {
    const described = describeSource(this.map, layer, this.options);
    const current: typeof this.current = (this.current = { layer, url });
    const accept = (outcome: SourceInfo | Error): void => {
      current.outcome = outcome;
      if (current !== this.current || outcome instanceof Error) return;
      this.info = outcome;
      this.properties = [];
    };
    this.info = undefined;
    this.ahead =
      described instanceof Promise
        ? describeAhead(layer, this.options)
        : undefined;
    this.revision++;
    if (described instanceof Promise)
      void described.catch(toError).then(accept).then(this.onDescribed);
    else accept(described);
  }
}
