import { Color } from '@maplibre/maplibre-gl-style-spec';
import type { ColumnName } from '../../addon/model/column-name';
import {
  ACTIVE_KPI,
  columnsOf,
  type ResolvedField,
} from '../../addon/model/fields';
import { must } from '../../addon/model/messages';
import type { Attribute, StyleMessage } from '../../addon/model/protocol';
import { attributeKey } from '../../addon/model/state-expressions';
import type {
  Diagnostic,
  LegendEntry,
  SizeEntry,
} from '../../addon/model/types';
import type { Need } from '../need';
import type { Selection } from '../selection/selection';
import type { WholeScope } from '../selection/whole-scope';
import { classify } from './classes';
import { byDistinctValue } from './distinct';
import { fitScale, type Scale } from './scales';
import { sizeKeyOf, sizesOf } from './sizes';

/** A style, and the field that it draws. */
export interface Styled {
  style: StyleMessage & { property: string };
  field: ResolvedField;
}

/** How one style draws each loaded feature. */
export interface Encoding extends Styled {
  scale: Scale;
  /** By row. For a style function, the labels are its inputs until the page has answered. */
  attribute: Attribute;
  isFunction?: boolean;
  legend?: LegendEntry[];
  sizes?: SizeEntry[];
  diagnostic?: Diagnostic;
}

/** The styles that have something to draw. */
export function styledIn(
  selection: Selection,
  styles: StyleMessage[],
): Styled[] {
  return (styles as Styled['style'][]).flatMap((style) => {
    const { field: own = { property: ACTIVE_KPI } } = style;
    if (own.property === ACTIVE_KPI && !selection.kpi) return [];
    return {
      style,
      field: style.field ? selection.resolve(own) : selection.kpi!,
    };
  });
}

/** The columns of each style that is fitted to all rows. */
export const columnsInWholeScope = (styled: Styled[]): ColumnName[][] =>
  styled
    .filter(
      ({ style }) =>
        'scope' in style && style.scope === 'all' && !('breaks' in style),
    )
    .map(({ field }) => columnsOf(field));

/** It waits for any values that the style is fitted to besides those in view. */
export async function scaleOf(
  inView: Selection,
  whole: WholeScope,
  { style, field }: Styled,
  need: Need,
): Promise<Scale> {
  if ('breaks' in style) return { breaks: style.breaks };
  if (!('classify' in style || 'size' in style)) return {};
  const selection =
    style.scope === 'all'
      ? await whole.widen(inView, columnsOf(field), need)
      : inView;
  return fitScale(selection, field, style, need);
}

export const encodeAll = (
  selection: Selection,
  styled: Styled[],
  scales: Scale[],
  stateKey: string,
): Encoding[] =>
  styled.map((one, i) =>
    encode(selection, { ...one, scale: scales[i]! }, stateKey),
  );

function encode(
  selection: Selection,
  styled: Styled & { scale: Scale },
  stateKey: string,
): Encoding {
  const { columns } = selection;
  const { style, field, scale } = styled;
  const key = attributeKey(stateKey, style.property);
  if (!('breaks' in style || 'classify' in style || 'size' in style)) {
    // An encoding outlives the update, so it reads a column of its own.
    const column = columns.read(field.column);
    if (style.expr !== undefined)
      return {
        ...styled,
        attribute: { key: style.field ? key : `${stateKey}-kpi`, ...column },
      };
    const inputs = column.labels ? column : byDistinctValue(column.values);
    return { ...styled, isFunction: true, attribute: { key, ...inputs } };
  }

  let column = columns.get(field.column);
  let { diagnostic } = scale;
  if (column.labels && !scale.categories) {
    const message = `The KPI "${field.field.property}" is text, which ${'size' in style ? 'has no size' : 'breaks cannot divide'}. Use { classify: 'categorical' }.`;
    diagnostic = { code: 'not-numeric', message };
    column = { values: new Float64Array(column.values.length).fill(NaN) };
  }
  if ('size' in style) {
    const sizes = sizesOf(column.values, style, scale.greatest!);
    return {
      ...styled,
      diagnostic,
      sizes: sizeKeyOf(style, scale.greatest!),
      attribute: { key, ...sizes },
    };
  }
  const isText = diagnostic?.code === 'not-numeric';
  const { values, legend } = classify(
    column,
    selection.subset.rows(),
    style,
    isText ? {} : scale,
    field.change !== undefined,
  );
  // The colours are values, not part of the expression, because a new expression would reload every tile.
  const labels = legend.map((entry) => entry.color);
  return { ...styled, legend, diagnostic, attribute: { key, values, labels } };
}

/** Puts a style function's results in place of its inputs, each distinct one once. */
export function withOutputs(encoding: Encoding, outputs: unknown[]): Encoding {
  const labels = [...new Set(outputs)].filter(
    (output) =>
      output !== undefined && output !== null && !Number.isNaN(output),
  );
  const { property } = encoding.style;
  if (property.endsWith('-color')) {
    const wrong = labels.find(
      (label) => typeof label !== 'string' || !Color.parse(label),
    );
    must(
      wrong === undefined,
      `What the style function gives for "${property}"`,
      'a color',
      wrong,
    );
  }
  const codes = new Map<unknown, number>(
    labels.map((label, code) => [label, code]),
  );
  const values = (encoding.attribute.values as Float64Array).map(
    (input) => codes.get(outputs[input]) ?? NaN,
  );
  return {
    ...encoding,
    attribute: { key: encoding.attribute.key, values, labels },
  };
}
