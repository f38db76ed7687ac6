import type { TableColumn } from '../../addon/model/table-protocol';
import type { Need } from '../need';

/** What a slot of an array and a short string cost, roughly. */
const BYTES_PER_ITEM = 32;

export function bytesOf(column: TableColumn): number {
  if (!Array.isArray(column)) return column.byteLength;
  return column.reduce<number>(
    (sum, value) =>
      sum + BYTES_PER_ITEM + (typeof value === 'string' ? value.length : 0),
    0,
  );
}

/** Fetched values. Past its capacity in bytes it drops those used longest ago, but never one that is needed. */
export class ValueCache {
  bytes = 0;
  private readonly entries = new Map<
    string,
    { value: unknown; bytes: number }
  >();
  private readonly pins = new Map<Need, Set<string>>();

  constructor(readonly capacity: number) {}

  get<Item>(key: string): Item | undefined {
    return this.entries.get(key)?.value as Item | undefined;
  }

  /** Keeps what has this key, or comes to have it, until the need ends. Returns whether it is here already. */
  pin(key: string, need: Need): boolean {
    need.onEnd(this.unpin);
    this.pins.set(need, (this.pins.get(need) ?? new Set<string>()).add(key));
    const entry = this.entries.get(key);
    if (!entry) return false;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return true;
  }

  set(key: string, value: unknown, bytes: number): void {
    this.delete(key);
    this.entries.set(key, { value, bytes });
    this.bytes += bytes;
    this.trim();
  }

  deleteAll(prefix: string): void {
    for (const key of this.entries.keys())
      if (key.startsWith(prefix)) this.delete(key);
  }

  private delete(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }

  private readonly unpin = (need: Need): void => {
    this.pins.delete(need);
    this.trim();
  };

  private trim(): void {
    if (this.bytes <= this.capacity) return;
    const pins = [...this.pins.values()];
    for (const key of this.entries.keys()) {
      if (!pins.some((keys) => keys.has(key))) this.delete(key);
      if (this.bytes <= this.capacity) return;
    }
  }
}
