import type { Channel, PaintUpdate } from '../../addon/data-view/protocol';
import { rowsOf } from '../table/conditions';
import { type Addresses, mapKeyOf } from './addresses';

/** Differs from every value, and from a missing one. */
const UNKNOWN = -Infinity;

/** Feature state as the map holds it, or should: one value for each slot of each channel. */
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

/** Lays out channels that are given by row. */
export function statesOf(
  addresses: Addresses,
  channels: Channel[],
): FeatureStates {
  return {
    addresses,
    channels: channels.map((channel) => ({
      ...channel,
      values: pick(channel.values, addresses.rows),
    })),
  };
}

/** The features whose state differs, with all of their channels. */
export function changesBetween(
  before: FeatureStates | undefined,
  after: FeatureStates,
): StateChanges {
  const { ids, areNumbers } = after.addresses;
  const isSameLayout = before?.addresses === after.addresses;
  const earlierSlots =
    before && !isSameLayout ? slotsIn(before.addresses, ids) : undefined;

  const isChanged = new Uint8Array(ids.length);
  let hasNewChannel = false;
  for (const channel of after.channels) {
    const earlier = before?.channels.find(({ key }) => key === channel.key);
    hasNewChannel ||= !earlier;
    if (earlier)
      markDifferences(
        translate(earlier, channel, earlierSlots),
        channel.values,
        isChanged,
      );
    else isChanged.fill(1);
  }

  const slots = rowsOf(isChanged);
  const addresses = areNumbers
    ? new Float64Array(slots.length)
    : new Array<string | number>(slots.length);
  for (let i = 0; i < slots.length; i++) addresses[i] = ids[slots[i]!]!;
  return {
    addresses,
    hasNewAddresses: !isSameLayout || hasNewChannel,
    channels: after.channels.map((channel) => ({
      ...channel,
      values: pick(channel.values, slots),
    })),
  };
}

function slotsIn({ slotByKey }: Addresses, ids: Addresses['ids']): Int32Array {
  const slots = new Int32Array(ids.length);
  for (let i = 0; i < ids.length; i++)
    slots[i] = slotByKey.get(mapKeyOf(ids[i]!)) ?? -1;
  return slots;
}

/** An earlier channel's values, in a later one's slots and codes. */
function translate(
  earlier: Channel,
  later: Channel,
  earlierSlots: Int32Array | undefined,
): Float64Array {
  let { values } = earlier;
  if (earlierSlots) {
    values = new Float64Array(earlierSlots.length);
    for (let i = 0; i < values.length; i++)
      values[i] =
        earlierSlots[i]! < 0 ? UNKNOWN : earlier.values[earlierSlots[i]!]!;
  }
  const [from, to] = [earlier.labels, later.labels];
  if (
    from?.length === to?.length &&
    (from ?? []).every((label, code) => label === to![code])
  )
    return values;

  const codes = new Map(to?.map((label, code) => [label, code]));
  return values.map((value) =>
    Number.isNaN(value) ? value : (codes.get(from?.[value]) ?? UNKNOWN),
  );
}

function markDifferences(
  before: Float64Array,
  after: Float64Array,
  isChanged: Uint8Array,
): void {
  for (let slot = 0; slot < after.length; slot++) {
    const was = before[slot]!;
    const is = after[slot]!;
    // Two `NaN`s are alike here. No branches, since half the slots may differ at random.
    isChanged[slot]! |=
      Number(was !== is) & (Number(was === was) | Number(is === is));
  }
}

function pick(values: Float64Array, indexes: Uint32Array): Float64Array {
  const picked = new Float64Array(indexes.length);
  for (let i = 0; i < indexes.length; i++) picked[i] = values[indexes[i]!]!;
  return picked;
}
