import { modifier } from 'ember-modifier';

/** Sets `--vdv-value` through the CSS object model, which a strict content security policy allows. */
export default modifier(
  (element: HTMLElement, [value]: [string | number | null | undefined]) => {
    element.style.setProperty('--vdv-value', String(value ?? ''));
  },
);
