import { modifier } from 'ember-modifier';

/** Sets each named argument as a CSS custom property. */
export default modifier(
  (element: HTMLElement, _: [], values: Record<string, string | number>) => {
    for (const [name, value] of Object.entries(values)) {
      element.style.setProperty(`--${name}`, String(value));
    }
  },
);
