import { toError } from '../../model/messages';
import type { Coordinates } from '../../model/types';
import { sourceRequest } from '../map/internals/requests';
import { hasStyle } from '../map/internals/style';
import type { MapApi } from '../map/types';
import { tileSource, type TileSource } from '../source/tile-source';
import { packedFormatOf } from '../source/tilejson';
import { layersFor, type LayerSpec } from './layers';

interface TileSetListener {
  /** The description has come, or failed to. */
  onLoad(): void;
  /** The layers are on the map, which has yet to ask for a tile. `start` is the KPI that `pack` would open on. */
  onAdd(start: Coordinates | undefined): void;
}

/** Keeps a tile set's source and layers on a map, whatever becomes of its style. */
export class TileSet {
  /** Their ids, once they are known. */
  layers: readonly string[] = [];
  private loaded?: { source: TileSource; layers: LayerSpec[] } | Error;
  private isRemoved = false;

  /** `id` is for the source, and for the layer that the view attaches to. */
  constructor(
    private readonly map: MapApi,
    private readonly url: string,
    private readonly id: string,
    private readonly listener: TileSetListener,
  ) {
    this.load();
  }

  /** Adds what the map lacks, and tells whether it has all. Throws if the description could not be read. */
  place(): boolean {
    const { map, loaded, id } = this;
    if (loaded instanceof Error) throw loaded;
    if (!loaded || this.isRemoved || !hasStyle(map)) return false;
    const lacking = loaded.layers.filter((layer) => !map.getLayer(layer.id));
    if (lacking.length === 0) return true;
    if (!map.getSource(id)) map.addSource(id, loaded.source);
    const labels = map
      .getStyle()
      .layers.find(
        (layer) =>
          layer.type === 'symbol' &&
          map.getLayoutProperty(layer.id, 'text-field'),
      );
    for (const layer of lacking)
      map.addLayer(structuredClone(layer), labels?.id);
    this.listener.onAdd(packedFormatOf(loaded.source).start);
    return true;
  }

  retry(): void {
    if (this.loaded instanceof Error) this.load();
  }

  remove(): void {
    const { map, id } = this;
    this.isRemoved = true;
    if (!hasStyle(map) || !map.getSource(id)) return;
    // A source cannot go while the app's own layers draw it.
    for (const layer of map.getStyle().layers)
      if (map.getLayer(layer.id)?.source === id) map.removeLayer(layer.id);
    map.removeSource(id);
  }

  private load(): void {
    this.loaded = undefined;
    void this.fetch()
      .catch(toError)
      .then((loaded) => {
        this.loaded = loaded;
        this.listener.onLoad();
      });
  }

  private async fetch(): Promise<TileSet['loaded']> {
    const absolute = new URL(this.url, document.baseURI).href;
    const { url, headers, credentials } = await sourceRequest(
      this.map,
      absolute,
    );
    const source = await tileSource(url, { headers, credentials });
    const layers = layersFor(source, this.id, this.url);
    this.layers = layers.map(({ id }) => id);
    return { source, layers };
  }
}
