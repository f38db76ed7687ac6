// Parquet has no place for a time zone, so Arrow and pandas each put theirs in the footer.
import type { FileMetaData } from 'hyparquet';

/** By column. A column of times that has no zone has empty text. */
type Zones = [column: string, zone: string][];

/** The places of what is read here, in the tables of Arrow's `Message.fbs` and `Schema.fbs`. */
const SLOT = { schema: 2, fields: 1, name: 0, kind: 2, type: 3, zone: 1 };
const TIMESTAMP = 10;

function arrowZones(base64: string): Zones {
  const bytes = Uint8Array.from(atob(base64), (one) => one.charCodeAt(0));
  const view = new DataView(bytes.buffer);
  const int = (at: number): number => view.getInt32(at, true);
  const follow = (at: number): number => at && at + int(at);
  /** Where a FlatBuffers table holds a field, or 0. */
  const field = (table: number, slot: number): number => {
    const index = table - int(table);
    const entry = 4 + 2 * slot;
    const isListed = entry < view.getUint16(index, true);
    const offset = isListed ? view.getUint16(index + entry, true) : 0;
    return offset && table + offset;
  };
  const child = (table: number, slot: number): number =>
    follow(field(table, slot));
  const text = (at: number): string =>
    at
      ? new TextDecoder().decode(bytes.subarray(at + 4, at + 4 + int(at)))
      : '';

  // The message follows its length, which newer writers put after a mark.
  const message = follow(int(0) === -1 ? 8 : 4);
  const fields = child(child(message, SLOT.schema), SLOT.fields);
  const zones: Zones = [];
  for (let i = 1; i <= int(fields); i++) {
    const column = follow(fields + 4 * i);
    if (bytes[field(column, SLOT.kind)] !== TIMESTAMP) continue;
    const zone = child(child(column, SLOT.type), SLOT.zone);
    zones.push([text(child(column, SLOT.name)), text(zone)]);
  }
  return zones;
}

function pandasZones(json: string): Zones {
  const { columns } = JSON.parse(json) as {
    columns: {
      name: string;
      field_name?: string;
      pandas_type: string;
      metadata?: { timezone?: string } | null;
    }[];
  };
  return columns
    .filter((column) => /^datetime/.test(column.pandas_type))
    .map((one) => [one.field_name ?? one.name, one.metadata?.timezone ?? '']);
}

export function statedZones(metadata: FileMetaData): Map<string, string> {
  const zonesIn = (key: string, read: (text: string) => Zones): Zones => {
    const entry = metadata.key_value_metadata?.find((one) => one.key === key);
    try {
      return entry?.value ? read(entry.value) : [];
    } catch {
      // A remark that cannot be read states nothing, and the values are still sound.
      return [];
    }
  };
  return new Map([
    ...zonesIn('pandas', pandasZones),
    ...zonesIn('ARROW:schema', arrowZones),
  ]);
}
