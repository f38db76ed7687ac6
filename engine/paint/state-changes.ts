import type { Channel, PaintUpdate } from '../../addon/data-view/protocol';
import { Scratch } from '../scratch';
import { rowsOf } from '../table/conditions';
import { type Addresses, mapKeyOf } from './addresses';

/** Differs from every value, and from a missing one. */
const UNKNOWN = -Infinity;

/** Feature state as the map holds it, or should. The channels are by row. */
export interface FeatureStates {
  addresses: Addresses;
  channels: Channel[];
}

export type StateChanges = Pick<
  PaintUpdate,
  'addresses' | 'channels' | 'hasNewAddresses'
>;

export const noChanges = (): StateChanges => ({
  addresses: [],
  channels: [],
  hasNewAddresses: false,
});

const changedScratch = new Scratch<Uint8Array>(Uint8Array);
const slotScratch = new Scratch<Uint32Array>(Uint32Array);

/** The features whose state differs, with all of their channels. */
export function changesBetween(
  before: FeatureStates | undefined,
  after: FeatureStates,
): StateChanges {
  const { ids, rows, IdList } = after.addresses;
  const isSameLayout = before?.addresses === after.addresses;
  const earlierRows =
    before && !isSameLayout ? rowsIn(before.addresses, ids) : rows;

  const isChanged = changedScratch.take(ids.length).fill(0);
  let hasNewChannel = false;
  for (const channel of after.channels) {
    const earlier = before?.channels.find(({ key }) => key === channel.key);
    hasNewChannel ||= !earlier;
    if (earlier)
      markDifferences(
        inCodesOf(channel, earlier),
        earlierRows,
        channel.values,
        rows,
        isChanged,
      );
    else isChanged.fill(1);
  }

  const slots = rowsOf(isChanged, isChanged, slotScratch.take(ids.length + 1));
  const addresses = new IdList(slots.length);
  for (let i = 0; i < slots.length; i++) addresses[i] = ids[slots[i]!]!;
  return {
    addresses,
    hasNewAddresses: !isSameLayout || hasNewChannel,
    channels: after.channels.map((channel) => ({
      ...channel,
      values: pick(channel.values, rows, slots),
    })),
  };
}

/** For each id, the row that it painted, or -1. */
function rowsIn(
  { slotByKey, rows }: Addresses,
  ids: Addresses['ids'],
): Int32Array {
  const found = new Int32Array(ids.length);
  for (let i = 0; i < ids.length; i++) {
    const slot = slotByKey.get(mapKeyOf(ids[i]!));
    found[i] = slot === undefined ? -1 : rows[slot]!;
  }
  return found;
}

/** An earlier channel's values, as a later one would spell them. */
function inCodesOf(later: Channel, earlier: Channel): Channel['values'] {
  const [from, to] = [earlier.labels, later.labels];
  if (
    from?.length === to?.length &&
    (from ?? []).every((label, code) => label === to![code])
  )
    return earlier.values;

  const codes = new Map(to?.map((label, code) => [label, code]));
  return new Float64Array(earlier.values).map((value) =>
    Number.isNaN(value) ? value : (codes.get(from?.[value]) ?? UNKNOWN),
  );
}

function markDifferences(
  before: Channel['values'],
  earlierRows: Int32Array,
  after: Channel['values'],
  rows: Int32Array,
  isChanged: Uint8Array,
): void {
  for (let slot = 0; slot < rows.length; slot++) {
    const earlierRow = earlierRows[slot]!;
    const was = earlierRow < 0 ? UNKNOWN : before[earlierRow]!;
    const is = after[rows[slot]!]!;
    // Two `NaN`s are alike here. No branches, since half the slots may differ at random.
    isChanged[slot]! |=
      Number(was !== is) & (Number(was === was) | Number(is === is));
  }
}

function pick(
  values: Channel['values'],
  rows: Int32Array,
  slots: Uint32Array,
): Channel['values'] {
  const Values = values.constructor as new (length: number) => typeof values;
  const picked = new Values(slots.length);
  for (let i = 0; i < slots.length; i++) picked[i] = values[rows[slots[i]!]!]!;
  return picked;
}
