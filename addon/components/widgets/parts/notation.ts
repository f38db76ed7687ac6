import type { Field } from '../../../model/types';
import { formatter, type Formatter, type NumberFormat } from './format';
import type { Wording } from './host';
import { inherited, spanOf } from './names';

/** How a field's values are written. */
export interface Notation {
  /** The app's format, where it suits what the field now shows. */
  given?: NumberFormat;
  /** The measure's own. */
  format?: NumberFormat;
  unit?: string;
}

const isShare = (format?: NumberFormat): boolean =>
  typeof format === 'object' && format.style === 'percent';

/** The digits of a percentage, without its sign. */
function inPoints(
  locale: string | undefined,
  format?: NumberFormat,
): Formatter {
  const text = formatter(locale, format);
  return (value) => text(value).replace(/\s?[%٪]\s?/, '');
}

/** Throws on a wrong format. */
export function notationOf(
  wording: Wording,
  field: Field | undefined,
  given: NumberFormat | undefined,
): Notation {
  if (!field) return { given };
  const { view, locale, words } = wording;
  const { unit, format } = view.describe(field);
  const { delta } = spanOf(wording, field);
  if (!delta) return { given, format, unit };

  const isPercent = (one?: NumberFormat): boolean =>
    /[%٪]/.test(formatter(locale, one)(1));
  // The app's format is for the measure's own values, if a person has since chosen a change.
  const isForeseen = !inherited(wording, field).delta;
  if (delta.mode !== 'absolute') {
    const suits = isForeseen || (isPercent(given) && !isShare(given));
    return { given: suits ? given : undefined, unit };
  }
  const hasPoints = given
    ? !isForeseen && isPercent(given)
    : unit === '%' || isPercent(format);
  const digits = given ?? format;
  return hasPoints
    ? { format: digits && inPoints(locale, digits), unit: words.points }
    : { given, format, unit };
}

/** A format that the app gives is the whole of it. Otherwise the measure's applies, with its unit. */
export function valueFormatter(
  locale: string | undefined,
  { given, format, unit }: Notation,
): Formatter {
  const text = formatter(locale, given ?? format);
  if (given || !unit) return text;
  const suffix = /^[%‰°]/.test(unit) ? unit : `\u00a0${unit}`;
  return (value) => text(value) + suffix;
}

export const withUnit = (name: string, { unit }: Notation): string =>
  unit ? `${name} (${unit})` : name;
