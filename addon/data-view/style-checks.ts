// Checks of a style's shape, which need neither data nor a map.
import { plainCopy } from './plain-copy';
import { checkField, checkScope, isAscending, isText } from '../model/checks';
import {
  isList,
  isRecord,
  must,
  mustBeOneOf,
  parseJson,
} from '../model/messages';
import { PALETTE_NAMES } from '../model/palette-names';
import type { SingleStyle, Style } from '../model/types';

const METHODS = ['quantile', 'equal', 'jenks', 'categorical', 'zscore'];
const STYLE_KEYS = [
  'breaks',
  'classify',
  'classes',
  'colors',
  'zcolors',
  'expr',
  'fn',
  'property',
  'noDataColor',
  'field',
  'size',
  'scope',
  'across',
  'nice',
];
const MAX_CLASSES = 256;

export function checkStyle(style: Style): Style {
  return isList(style) ? style.map(checkSingleStyle) : checkSingleStyle(style);
}

export function stylesIn(style: Style | null): readonly SingleStyle[] {
  return isList(style) ? style : style ? [style] : [];
}

function checkSingleStyle(style: SingleStyle): SingleStyle {
  must(isRecord(style), 'A style', 'an object', style);
  for (const key of Object.keys(style))
    mustBeOneOf('style option', key, STYLE_KEYS);
  const {
    breaks,
    classify,
    classes,
    colors,
    zcolors,
    expr,
    fn,
    property,
    noDataColor,
    field,
    size,
    scope,
    across,
  } = style;
  const kinds = [breaks, classify, size, expr, fn].filter(
    (kind) => kind !== undefined,
  );
  must(
    kinds.length === 1 || (kinds.length === 0 && !!zcolors),
    'A style',
    'given one of breaks, classify, size, expr and fn',
    style,
  );

  checkScope(scope);
  must(
    across === undefined || isText(across),
    "A style's across",
    "a level's name",
    across,
  );
  if (noDataColor !== undefined) checkColor(noDataColor);
  for (const palette of [colors, zcolors])
    if (palette !== undefined) checkPalette(palette);
  if (breaks !== undefined) {
    must(
      isList(breaks) && isAscending(breaks),
      'Breaks',
      'two or more ascending numbers',
      breaks,
    );
    const count = breaks.length - 1;
    must(
      count <= MAX_CLASSES,
      'The number of classes',
      `at most ${MAX_CLASSES}`,
      count,
    );
    must(
      !isList(colors) || colors.length === count,
      'Colors',
      `one for each of the ${count} classes`,
      colors,
    );
  } else if (classify !== undefined) {
    mustBeOneOf('classification', classify, METHODS);
    const count = (classes ?? 1) as number;
    must(
      Number.isInteger(count) && count >= 1 && count <= MAX_CLASSES,
      'Classes',
      `a whole number from 1 to ${MAX_CLASSES}`,
      classes,
    );
  } else if (kinds.length > 0) {
    must(
      isText(property),
      "A style's property",
      'the name of a paint property',
      property,
    );
    if (size !== undefined) checkSize(property, size);
    else if (expr === undefined)
      must(typeof fn === 'function', "A style's fn", 'a function', fn);
    else
      must(
        isList(readExpression(expr)),
        "A style's expr",
        'an expression',
        expr,
      );
  }
  return plainCopy({
    ...style,
    field: field && checkField(field),
  }) as SingleStyle;
}

export function readExpression(expr: unknown): unknown {
  return typeof expr === 'string' ? parseJson(expr, 'The expression') : expr;
}

function checkSize(property: string, size: unknown): void {
  must(
    isList(size) &&
      size.length === 2 &&
      isAscending(size) &&
      size[0]! >= 0 &&
      size[1]! < Infinity,
    "A style's size",
    '[least, greatest]',
    size,
  );
  must(
    !/color|pattern|dash/.test(property),
    'The property of a size',
    'a radius or a width',
    property,
  );
}

function checkPalette(palette: unknown): void {
  if (typeof palette === 'string')
    return mustBeOneOf('palette', palette.toLowerCase(), PALETTE_NAMES);
  must(
    isList(palette) && palette.length > 0,
    'Colors',
    "a list, or a palette's name",
    palette,
  );
  palette.forEach(checkColor);
}

function checkColor(color: unknown): void {
  // The engines read only these notations, and draw nothing sensible for newer ones.
  const isColor =
    isText(color) &&
    /^(#\w+|(rgb|hsl)a?\([^()]*\)|(?!inherit|initial|unset|revert|currentcolor)[a-z]+)$/i.test(
      color,
    ) &&
    (typeof CSS === 'undefined' || CSS.supports('color', color));
  must(isColor, 'A color', 'a CSS name, #hex, rgb() or hsl()', color);
}
