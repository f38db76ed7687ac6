import type { BreaksStyle, ClassifyStyle } from 'ember-vector-data-view/core';
import type { Theme } from 'dummy/services/theme';
import type { Classification } from './types';

// Higher values stand out more: darker on a light map, and brighter on a dark one.
// prettier-ignore
const PALETTES = {
  light: {
    cool: ['#b5dfe0', '#77c0d4', '#479bcb', '#2d70b7', '#25478f', '#191f5c'],
    warm: ['#fde3a0', '#fbb765', '#f4823f', '#db4a3a', '#a82248', '#611248'],
    green: ['#f3f4d6', '#cfe5ac', '#96cb94', '#54a885', '#237f72', '#0d5057'],
    diverging: ['#2166ac', '#67a9cf', '#c7dfee', '#e9e6e1', '#f8c9ad', '#e97f57', '#b2182b'],
  },
  dark: {
    cool: ['#34548f', '#3677b8', '#3f9dd0', '#63c2dd', '#a0e2e6', '#e6fbf4'],
    warm: ['#5d3a7a', '#993d7f', '#d04b6b', '#f3774f', '#fdb057', '#fdeea0'],
    green: ['#273f55', '#205c66', '#237d70', '#46a177', '#8dc880', '#e0eda0'],
    diverging: ['#8fd0ff', '#4e96d1', '#39618c', '#4b4f5a', '#8f5647', '#d77a4f', '#ffbb8a'],
  },
};

/** A colour scale: its hue, and the seven edges of its fixed classes. */
export interface Scale {
  hue: 'cool' | 'warm' | 'green';
  breaks: number[];
}

/** In percent. */
const CHANGES = [-100, -50, -20, -5, 5, 20, 50, 100];

/** A change has two directions too, and the breaks of its measure do not suit it. */
export function changeColors(
  classify: Classification,
  theme: Theme,
): BreaksStyle | ClassifyStyle {
  const colors = PALETTES[theme].diverging;
  return classify === 'fixed'
    ? { breaks: CHANGES, colors }
    : { classify, classes: colors.length, colors, nice: true };
}

export function classedColors(
  { hue, breaks }: Scale,
  classify: Classification,
  theme: Theme,
): BreaksStyle | ClassifyStyle {
  // Distances from the mean have two directions, so they take a diverging palette.
  const colors = PALETTES[theme][classify === 'zscore' ? 'diverging' : hue];
  return classify === 'fixed'
    ? { breaks, colors }
    : { classify, classes: colors.length, colors, nice: true };
}
