import { Color } from '@maplibre/maplibre-gl-style-spec';
import { must } from '../../addon/data-view/shared/messages';
import type {
  Attribute,
  StyleMessage,
} from '../../addon/data-view/shared/protocol';
import type {
  Diagnostic,
  LegendEntry,
} from '../../addon/data-view/shared/types';
import type { Selection } from '../selection';
import { classify } from './classes';
import { byDistinctValue } from './distinct';

/** How one style draws each loaded feature. */
export interface Encoding {
  style: StyleMessage & { property: string };
  /** By row. For a style function, the labels are its inputs until the page has answered. */
  attribute: Attribute;
  isFunction?: boolean;
  legend?: LegendEntry[];
  diagnostic?: Diagnostic;
}

export function encodingsOf(
  selection: Selection,
  styles: StyleMessage[],
  stateKey: string,
): Encoding[] {
  const { kpi, columns } = selection;
  if (kpi === null) return [];

  return (styles as Encoding['style'][]).map((style): Encoding => {
    const key = `${stateKey}-${style.property}`;
    if ('breaks' in style || 'classify' in style) {
      const { values, legend, diagnostic } = classify(selection, kpi, style);
      // The colours are values, not part of the expression, because a new expression would reload every tile.
      return {
        style,
        legend,
        diagnostic,
        attribute: { key, values, labels: legend.map((entry) => entry.color) },
      };
    }
    // An encoding outlives the update, so it reads a column of its own.
    const column = columns.read(kpi);
    if (style.expr !== undefined)
      return { style, attribute: { key: `${stateKey}-kpi`, ...column } };
    return {
      style,
      isFunction: true,
      attribute: {
        key,
        ...(column.labels ? column : byDistinctValue(column.values)),
      },
    };
  });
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
