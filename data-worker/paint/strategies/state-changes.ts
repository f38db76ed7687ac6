import type { Attribute, StateChanges } from '../../../addon/model/protocol';
import type { FeatureId } from '../../../addon/model/types';
import { Scratch } from '../../scratch';
import { rowsOf } from '../../columns/conditions';
import { type Addresses, mapKeyOf } from '../addresses';

/** Differs from every value, and from a missing one. */
const UNKNOWN = -Infinity;

/** Feature state as the map holds it, or should. The attributes are by row. */
export interface FeatureStates {
  addresses: Addresses;
  attributes: Attribute[];
  rules: number;
  /** The ids that still hold state made under `rules`, though their tiles have gone. `changesBetween` fills it. */
  departed: FeatureId[];
}

const changedScratch = new Scratch<Uint8Array>(Uint8Array);
const slotScratch = new Scratch<Uint32Array>(Uint32Array);

/** The features whose state differs, with all of their attributes. */
export function changesBetween(
  before: FeatureStates | undefined,
  after: FeatureStates,
): StateChanges {
  const { ids, rows, IdList } = after.addresses;
  const isSameLayout = before?.addresses === after.addresses;
  const earlierRows =
    before && !isSameLayout ? rowsIn(before.addresses, ids) : rows;

  const isChanged = changedScratch.take(ids.length).fill(0);
  let hasNewAttribute = false;
  for (const attribute of after.attributes) {
    const earlier = before?.attributes.find(({ key }) => key === attribute.key);
    hasNewAttribute ||= !earlier;
    if (earlier)
      markDifferences(
        inCodesOf(attribute, earlier),
        earlierRows,
        attribute.values,
        rows,
        isChanged,
      );
    else isChanged.fill(1);
  }

  const slots = rowsOf(isChanged, isChanged, slotScratch.take(ids.length + 1));
  const addresses = new IdList(slots.length);
  for (let i = 0; i < slots.length; i++) addresses[i] = ids[slots[i]!]!;
  const departed = before ? departedBetween(before, after) : [];
  const areStale = before?.rules !== after.rules;
  if (!areStale) after.departed = departed;
  return {
    addresses,
    stale: areStale ? departed : [],
    hasNewAddresses: !isSameLayout || hasNewAttribute,
    attributes: after.attributes.map((attribute) => ({
      ...attribute,
      values: pick(attribute.values, rows, slots),
    })),
  };
}

function departedBetween(
  before: FeatureStates,
  { addresses }: FeatureStates,
): FeatureId[] {
  if (before.addresses === addresses) return before.departed;
  return [...before.departed, ...before.addresses.ids].filter(
    (id) => addresses.slotByKey.get(mapKeyOf(id)) === undefined,
  );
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

/** An earlier attribute's values, as a later one would spell them. */
function inCodesOf(later: Attribute, earlier: Attribute): Attribute['values'] {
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
  before: Attribute['values'],
  earlierRows: Int32Array,
  after: Attribute['values'],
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
  values: Attribute['values'],
  rows: Int32Array,
  slots: Uint32Array,
): Attribute['values'] {
  const Values = values.constructor as new (length: number) => typeof values;
  const picked = new Values(slots.length);
  for (let i = 0; i < slots.length; i++) picked[i] = values[rows[slots[i]!]!]!;
  return picked;
}
