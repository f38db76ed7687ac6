import type { CellName, StoredName } from '../../../addon/model/column-name';
import { coordinatesAt } from '../../../addon/model/dictionary';
import type { Dictionary, FeatureId } from '../../../addon/model/types';
import type { Need } from '../../need';
import { Join, type Part } from '../join';
import { Keys } from '../keys';
import type { Fetching, ValueTable } from '../value-table';

const BLOCK_ROWS = 1024;
/** The most that one call of `load` is asked for. */
const MAX_IDS = 10_000;
const MAX_VALUES = 100_000;

/** A value's state, unless it is the number of the last call that asked for it. */
const HELD = -1;
const WANTED = -2;

interface Chunk {
  values: Float64Array;
  states: Int32Array;
}

/** Cells that lack the values of the same features. */
interface Gap {
  cells: number[];
  places: number[];
}

/** Values from an app's `load` function. Features get their places as they are first seen, and each value is asked for once. */
export class ServerTable implements ValueTable {
  /** One step may be a click. Two are a level that is playing. */
  readonly readsAheadAfter = 2;
  readonly properties = [];
  readonly chunkBytes = BLOCK_ROWS * 12;
  private readonly seen = new Keys();
  private calls = 0;

  constructor(
    readonly dict: Dictionary,
    private readonly revision: number,
    private readonly fetching: Fetching,
    readonly id?: string,
  ) {}

  join(ids: readonly (FeatureId | null)[]): Join {
    const places = new Int32Array(ids.length);
    for (let row = 0; row < ids.length; row++)
      places[row] = this.seen.add(ids[row]);
    return new Join(places, BLOCK_ROWS);
  }

  async load(
    names: readonly CellName[],
    parts: readonly Pick<Part, 'block' | 'offsets'>[],
    need: Need,
  ): Promise<void> {
    const underWay = new Set<number>();
    const gaps: Gap[] = [];
    for (const cell of new Set(names.map(({ index }) => index))) {
      const places = this.findLacking(cell, parts, need, underWay);
      if (places.length === 0) continue;
      const same = gaps.find((gap) => areEqual(gap.places, places));
      if (same) same.cells.push(cell);
      else gaps.push({ cells: [cell], places });
    }
    await Promise.all([
      ...[...underWay].map((call) =>
        this.fetching.downloads.share(this.callKey(call), need),
      ),
      ...gaps.flatMap(inBatches).map((batch) => this.call(batch, need)),
    ]);
  }

  chunk(name: StoredName, block: number): Float64Array {
    return this.held((name as CellName).index, block)!.values;
  }

  /** The places that nobody has asked for. It adds the calls that are bringing others to `underWay`. */
  private findLacking(
    cell: number,
    parts: readonly Pick<Part, 'block' | 'offsets'>[],
    need: Need,
    underWay: Set<number>,
  ): number[] {
    const places: number[] = [];
    for (const { block, offsets } of parts) {
      const { states } = this.pinned(cell, block, need);
      for (let i = 0; i < offsets.length; i++) {
        const state = states[offsets[i]!]!;
        if (state < 0 || underWay.has(state)) continue;
        if (state > 0 && this.fetching.downloads.has(this.callKey(state)))
          underWay.add(state);
        else {
          states[offsets[i]!] = WANTED;
          places.push(block * BLOCK_ROWS + offsets[i]!);
        }
      }
    }
    return places;
  }

  private call({ cells, places }: Gap, need: Need): Promise<void> {
    const call = ++this.calls;
    for (const cell of cells) this.write(cell, places, call);
    const { askPage, downloads } = this.fetching;
    return downloads.share(this.callKey(call), need, async (signal) => {
      const request = {
        table: this.revision,
        cells: cells.map((cell) => coordinatesAt(this.dict, cell)),
        ids: places.map((place) => this.seen.ids[place]!),
      };
      const lists = await askPage('cells', request, signal);
      signal.throwIfAborted();
      cells.forEach((cell, i) => this.write(cell, places, HELD, lists[i]));
    });
  }

  /** Passes over a chunk that has been dropped, since nothing needs it. */
  private write(
    cell: number,
    places: number[],
    state: number,
    values?: Float64Array,
  ): void {
    let block = -1;
    let chunk: Chunk | undefined;
    places.forEach((place, i) => {
      if (Math.floor(place / BLOCK_ROWS) !== block)
        chunk = this.held(cell, (block = Math.floor(place / BLOCK_ROWS)));
      if (!chunk) return;
      chunk.states[place % BLOCK_ROWS] = state;
      if (values) chunk.values[place % BLOCK_ROWS] = values[i]!;
    });
  }

  private pinned(cell: number, block: number, need: Need): Chunk {
    const { cache } = this.fetching;
    const key = this.chunkKey(cell, block);
    if (!cache.pin(key, need)) {
      const values = new Float64Array(BLOCK_ROWS);
      const states = new Int32Array(BLOCK_ROWS);
      cache.set(key, { values, states }, this.chunkBytes);
    }
    return cache.get<Chunk>(key)!;
  }

  private held(cell: number, block: number): Chunk | undefined {
    return this.fetching.cache.get<Chunk>(this.chunkKey(cell, block));
  }

  private chunkKey(cell: number, block: number): string {
    return `${this.fetching.prefix}${cell} ${block}`;
  }

  private callKey(call: number): string {
    return `${this.fetching.prefix}${call}`;
  }
}

function areEqual(a: number[], b: number[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

function inBatches({ cells, places }: Gap): Gap[] {
  return piecesOf(places, MAX_IDS).flatMap((some) =>
    piecesOf(cells, Math.floor(MAX_VALUES / some.length)).map((few) => ({
      cells: few,
      places: some,
    })),
  );
}

function piecesOf(items: number[], size: number): number[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}
