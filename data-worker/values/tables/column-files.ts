import {
  cellInFiles,
  cellPlaces,
  type FileColumn,
  IDS,
  pathOf,
  propertyInFiles,
  STAMP_KEY,
  stampOf,
} from '../../../addon/model/column-files';
import type { StoredName } from '../../../addon/model/column-name';
import { show, toError } from '../../../addon/model/messages';
import type { ValueFiles } from '../../../addon/model/protocol';
import {
  LoadError,
  type TableColumn,
} from '../../../addon/model/table-protocol';
import type { Dictionary, FeatureId } from '../../../addon/model/types';
import { toKey } from '../../../addon/model/values';
import type { Need } from '../../need';
import type { RowSet } from '../../rows/row-set';
import { Join, UNMATCHED } from '../join';
import { Keys } from '../keys';
import { checkStart, Parquet } from '../parquet';
import { bytesOf } from '../value-cache';
import type { Fetching, ValueTable } from '../value-table';

const RELEASE_MEND =
  'Publish the tiles and their values together, and reload the page.';

/** The values that `pack --layout columns` writes beside the tiles: a file for each block of features and run of columns. */
export class ColumnFilesTable implements ValueTable {
  readonly readsAheadAfter = 1;
  readonly properties: readonly string[];
  /** The features' property that holds its keys. */
  readonly idProperty: string;
  readonly chunkBytes: number;
  private readonly blocks: number[];
  private readonly placeOfCell?: (index: number) => number;

  constructor(
    private readonly files: ValueFiles,
    readonly dict: Dictionary | null,
    private readonly fetching: Fetching,
  ) {
    const { features, blockRows, runWidth, along } = files;
    this.properties = files.properties;
    this.idProperty = files.id;
    this.chunkBytes =
      Math.min(features, blockRows) * runWidth * Float64Array.BYTES_PER_ELEMENT;
    this.blocks = [...Array(Math.ceil(features / blockRows)).keys()];
    if (dict) this.placeOfCell = cellPlaces(dict, along);
  }

  /** A lone block is fetched even before the first tile has come. */
  likelyBlocks(features: RowSet): number[] {
    const { blocks } = this;
    if (blocks.length === 1) return blocks;
    const isLikely = new Uint8Array(blocks.length);
    for (const hint of this.hintsOf(features))
      if (hint !== UNMATCHED)
        isLikely[Math.floor(hint / this.files.blockRows)] = 1;
    return blocks.filter((block) => isLikely[block]);
  }

  async allKeys(need: Need): Promise<FeatureId[]> {
    await this.loadIds(this.blocks, need);
    return this.blocks.flatMap(
      (block) => [...this.held(block, IDS)] as FeatureId[],
    );
  }

  async loadKeys(features: RowSet, need: Need): Promise<void> {
    await this.loadIds(this.likelyBlocks(features), need);
  }

  join(_: unknown, features: RowSet, need: Need): Join | Promise<Join> {
    const { blockRows, id } = this.files;
    const ids = features.idsIn(id);
    const places = this.hintsOf(features);
    const keys: TableColumn[] = [];
    for (const block of this.likelyBlocks(features))
      keys[block] = this.held(block, IDS);
    const strays: number[] = [];
    for (let row = 0; row < places.length; row++) {
      const [place, own] = [places[row]!, ids[row]];
      const key = keys[Math.floor(place / blockRows)]?.[place % blockRows];
      if (key === own) continue;
      if (key === undefined || own === null || toKey(key) !== toKey(own!))
        strays.push(row);
    }
    const join = (): Join => new Join(places, blockRows);
    return strays.length === 0
      ? join()
      : this.search(strays, ids, places, need).then(join);
  }

  async load(
    names: readonly StoredName[],
    parts: readonly { block: number }[],
    need: Need,
  ): Promise<void> {
    const wanted = names.map((name) => this.locate(name));
    const files = [...new Set(wanted.map(({ file }) => file))];
    await Promise.all(
      files.flatMap((file) =>
        parts.map(({ block }) => this.loadFile(block, file, need)),
      ),
    );
    for (const column of wanted)
      for (const { block } of parts) this.held(block, column);
  }

  chunk(name: StoredName, block: number): TableColumn {
    return this.held(block, this.locate(name));
  }

  /** A feature's own id is its row plus one. An engine may hide it, and a cached tile be of another release. */
  private hintsOf(features: RowSet): Int32Array {
    const numbers = features.numbers();
    const hints = new Int32Array(numbers.length);
    for (let row = 0; row < numbers.length; row++) {
      const id = numbers[row]!;
      hints[row] = id >= 1 && id <= this.files.features ? id - 1 : UNMATCHED;
    }
    return hints;
  }

  /** Looks through every block for the features that were not where their own ids said. */
  private async search(
    strays: number[],
    ids: readonly (FeatureId | null)[],
    places: Int32Array,
    need: Need,
  ): Promise<void> {
    const { blockRows, url } = this.files;
    const wanted = new Keys(strays.length);
    for (const row of strays) wanted.add(ids[row]);
    const found = new Int32Array(wanted.ids.length).fill(UNMATCHED);
    await this.loadIds(this.blocks, need);
    this.blocks.forEach((block) => {
      const keys = this.held(block, IDS);
      for (let offset = 0; offset < keys.length; offset++) {
        const place = wanted.placeOf(keys[offset]);
        if (place !== UNMATCHED) found[place] = block * blockRows + offset;
      }
    });
    for (const row of strays) {
      places[row] = found[wanted.placeOf(ids[row])] ?? UNMATCHED;
      if (places[row] === UNMATCHED)
        throw new LoadError(
          `The feature ${show(ids[row])} has no row in ${url}, so the tiles and the values are of different releases. ${RELEASE_MEND}`,
        );
    }
  }

  private loadIds(blocks: number[], need: Need): Promise<unknown> {
    return Promise.all(
      blocks.map((block) => this.loadFile(block, IDS.file, need)),
    );
  }

  private locate(name: StoredName): FileColumn {
    return name.kind === 'cell'
      ? cellInFiles(this.files, name.index, this.placeOfCell!(name.index))
      : propertyInFiles(this.files, name.name);
  }

  private held(block: number, { file, column }: FileColumn): TableColumn {
    const { cache, prefix } = this.fetching;
    const path = pathOf(block, file);
    const chunk = cache
      .get<Map<string, TableColumn>>(prefix + path)!
      .get(column);
    if (chunk) return chunk;
    throw new LoadError(
      `${this.files.url}${path} has no column ${show(column)}, so it does not suit the dictionary. ${RELEASE_MEND}`,
    );
  }

  private async loadFile(
    block: number,
    file: string,
    need: Need,
  ): Promise<void> {
    const { cache, downloads, prefix } = this.fetching;
    const key = prefix + pathOf(block, file);
    if (cache.pin(key, need)) return;
    await downloads.share(key, need, async (signal) => {
      const columns = await this.fetchFile(block, file, signal);
      const bytes = [...columns.values()].map(bytesOf);
      cache.set(
        key,
        columns,
        bytes.reduce((sum, one) => sum + one, 0),
      );
    });
  }

  private async fetchFile(
    block: number,
    file: string,
    signal: AbortSignal,
  ): Promise<Map<string, TableColumn>> {
    const { release, features, blockRows } = this.files;
    const url = this.files.url + pathOf(block, file);
    let bytes: ArrayBuffer;
    try {
      ({ bytes } = await this.fetching.askPage('file', { url }, signal));
      checkStart(url, bytes);
    } catch (cause) {
      signal.throwIfAborted();
      // Hosts tell of a removed file in many ways: 404, 403, a web page, or an answer that another origin may not read.
      throw new LoadError(
        `${toError(cause).message} If the tile set has been published again, reload the page.`,
        { cause },
      );
    }
    const parquet = await Parquet.open(url, bytes);
    const [stamp, expected] = [
      parquet.note(STAMP_KEY),
      stampOf(release, block, file),
    ];
    if (stamp !== expected)
      throw new LoadError(
        `${url} is from another release: it calls itself ${show(stamp)}, not ${show(expected)}. ${RELEASE_MEND}`,
      );
    const length = Math.min(blockRows, features - block * blockRows);
    if (parquet.length !== length)
      throw new LoadError(
        `${url} has ${parquet.length} rows, and its block ${length} features. ${RELEASE_MEND}`,
      );
    const columns = new Map<string, TableColumn>();
    for (const name of parquet.names)
      columns.set(name, await parquet.read(bytes, name));
    return columns;
  }
}
