import { interpolateRgb, piecewise } from 'd3-interpolate';
import {
  interpolateBlues,
  interpolateBrBG,
  interpolateCividis,
  interpolateGreens,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolateOranges,
  interpolatePiYG,
  interpolatePlasma,
  interpolatePuOr,
  interpolatePurples,
  interpolateRdBu,
  interpolateRdYlBu,
  interpolateReds,
  interpolateViridis,
  interpolateYlGnBu,
  interpolateYlOrBr,
  interpolateYlOrRd,
} from 'd3-scale-chromatic';
import type { PALETTE_NAMES } from '../../addon/model/palette-names';
import type { BreaksStyle, ClassifyStyle } from '../../addon/model/types';

type Ramp = (position: number) => string;
export type Palette = readonly string[] | string;

/** Skips a ramp's white end, which would vanish on a light map. */
const tinted =
  (ramp: Ramp): Ramp =>
  (position) =>
    ramp(0.15 + position * 0.85);

// All of these stay distinct under the common kinds of colour blindness.
const PALETTES: Record<(typeof PALETTE_NAMES)[number], Ramp | string[]> = {
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  magma: interpolateMagma,
  inferno: interpolateInferno,
  plasma: interpolatePlasma,
  blues: tinted(interpolateBlues),
  greens: tinted(interpolateGreens),
  greys: tinted(interpolateGreys),
  oranges: tinted(interpolateOranges),
  purples: tinted(interpolatePurples),
  reds: tinted(interpolateReds),
  ylgnbu: tinted(interpolateYlGnBu),
  ylorbr: tinted(interpolateYlOrBr),
  ylorrd: tinted(interpolateYlOrRd),
  brbg: interpolateBrBG,
  piyg: interpolatePiYG,
  puor: interpolatePuOr,
  rdbu: interpolateRdBu,
  rdylbu: interpolateRdYlBu,
  'okabe-ito': [
    '#0072b2',
    '#e69f00',
    '#009e73',
    '#cc79a7',
    '#56b4e9',
    '#d55e00',
    '#f0e442',
    '#000000',
  ],
};

function lookUp(palette: Palette): Ramp | readonly string[] {
  return typeof palette === 'string'
    ? PALETTES[palette.toLowerCase() as keyof typeof PALETTES]
    : palette;
}

/** Colours for ordered classes, spread over the whole palette. A list is blended only if it is too short. */
export function orderedColors(palette: Palette, count: number): string[] {
  const source = lookUp(palette);
  const ramp: Ramp =
    typeof source === 'function'
      ? source
      : count <= source.length || source.length === 1
        ? (position) => source[Math.round(position * (source.length - 1))]!
        : piecewise(interpolateRgb, [...source]);
  return Array.from({ length: count }, (_, i) =>
    ramp(count === 1 ? 0.5 : i / (count - 1)),
  );
}

/** Colours for categories, from the start of the palette. */
export function categoryColors(palette: Palette, count: number): string[] {
  const source = lookUp(palette);
  return typeof source !== 'function' && count <= source.length
    ? source.slice(0, count)
    : orderedColors(palette, count);
}

const DEFAULT_CLASSES = 5;
/** How far from a diverging ramp's middle its colours go. At its very ends, both are nearly black. */
const DEEPEST = 0.4;
const BLUE_TO_RED = [
  '#2166ac',
  '#67a9cf',
  '#d1e5f0',
  '#f7f7f7',
  '#fddbc7',
  '#ef8a62',
  '#b2182b',
];

/** Red below zero and blue above, deeper with each class away from it. A class that spans zero is neither. */
function signedColors(breaks: readonly number[]): string[] {
  const signs = breaks
    .slice(1)
    .map((to, i) => Math.sign(Math.sign(breaks[i]!) + Math.sign(to)));
  const falls = signs.filter((sign) => sign < 0).length;
  const rises = signs.filter((sign) => sign > 0).length;
  const step = DEEPEST / Math.max(falls, rises, 2);
  return signs.map((sign, i) => {
    const depth = sign < 0 ? falls - i : i + 1 - (signs.length - rises);
    return interpolateRdBu(0.5 + sign * depth * step);
  });
}

/** `changeBreaks` are the breaks, when they divide a change. */
export function paletteOf(
  style: BreaksStyle | ClassifyStyle,
  changeBreaks?: readonly number[],
): NonNullable<ClassifyStyle['colors']> {
  const method = 'classify' in style && style.classify;
  if (style.colors) return style.colors;
  if (method === 'zscore') return style.zcolors ?? BLUE_TO_RED;
  if (method === 'categorical') return 'okabe-ito';
  return changeBreaks ? signedColors(changeBreaks) : 'viridis';
}

export function classCountOf(style: ClassifyStyle): number {
  const palette = paletteOf(style);
  return (
    style.classes ??
    (typeof palette === 'string' ? DEFAULT_CLASSES : palette.length)
  );
}
