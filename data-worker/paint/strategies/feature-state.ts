import type { Attribute, PaintUpdate } from '../../../addon/model/protocol';
import { addressesOf } from '../addresses';
import { type Expression, readsFeatureState } from '../expressions';
import { Sent } from '../sent';
import { changesBetween, type FeatureStates } from './state-changes';
import {
  type PropertyInputs,
  type PaintJob,
  type PaintStrategy,
} from './strategy';

/** Gives each feature its values as feature state, and sends only those that changed. */
export class FeatureStateStrategy implements PaintStrategy {
  readonly mode = 'feature-state';
  private readonly sent = new Sent<FeatureStates | undefined>();

  canDrive(property: string, { layer, selection }: PaintJob): boolean {
    return (
      readsFeatureState(layer, property) &&
      addressesOf(selection.loaded.features) !== null
    );
  }

  read({ key }: Attribute): Expression {
    return ['feature-state', key];
  }

  changes(properties: PropertyInputs[], job: PaintJob): Partial<PaintUpdate> {
    const { selection } = job;
    const hidden = properties.find((inputs) => inputs.hidden)?.hidden;
    const values = new Map(
      properties.flatMap(({ value }) => (value ? [[value.key, value]] : [])),
    );
    // A hidden feature needs no colour, and so no change of colour.
    const attributes = hidden
      ? [
          ...[...values.values()].map((value) =>
            onlyPassing(value, selection.subset.passing()),
          ),
          hidden,
        ]
      : [...values.values()];

    const after =
      attributes.length > 0
        ? {
            addresses: addressesOf(selection.loaded.features)!,
            attributes,
            rules: job.rules,
            departed: [],
          }
        : undefined;
    const before = this.sent.exchange(after, job);
    return { states: after && changesBetween(before, after) };
  }
}

/** Adding one of these keeps a value or makes it missing, without a branch. */
const NAN_UNLESS = new Float64Array([NaN, 0]);

function onlyPassing(attribute: Attribute, passing: Uint8Array): Attribute {
  const values = attribute.values.slice();
  for (let row = 0; row < values.length; row++)
    values[row]! += NAN_UNLESS[passing[row]!]!;
  return { ...attribute, values };
}
