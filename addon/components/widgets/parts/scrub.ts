import { modifier } from 'ember-modifier';

/** What a pointer does along a plot. Places run from 0 to 1. */
export interface Scrubbable {
  /** `null` when the pointer leaves. */
  hover: (at: number | null) => void;
  /** Called at a press, and as it is dragged. */
  drag: (from: number, to: number) => void;
}

/** In pixels. A finger that has moved less than this may be about to scroll the page. */
const LEAST_SWIPE = 12;

export default modifier((plot: HTMLElement, [target]: [Scrubbable]) => {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  const page = plot.ownerDocument;
  let start: number | undefined;
  /** Where a finger came down, until it is clearly dragging. */
  let touchX: number | undefined;
  const placeOf = ({ clientX }: PointerEvent): number => {
    const { left, width } = plot.getBoundingClientRect();
    return (clientX - left) / width;
  };

  plot.addEventListener(
    'pointerdown',
    (event) => {
      start = event.button ? undefined : placeOf(event);
      touchX = event.pointerType === 'touch' ? event.clientX : undefined;
      if (start !== undefined && touchX === undefined)
        target.drag(start, start);
    },
    options,
  );
  plot.addEventListener(
    'pointermove',
    (event) => target.hover(placeOf(event)),
    options,
  );
  plot.addEventListener('pointerleave', () => target.hover(null), options);
  plot.addEventListener(
    'click',
    () => plot.querySelector('input')?.focus(),
    options,
  );
  // On the document, so that a drag goes on when the pointer strays from the chart.
  for (const name of ['pointermove', 'pointerup', 'pointercancel'] as const)
    page.addEventListener(
      name,
      (event) => {
        if (start === undefined) return;
        if (Math.abs(event.clientX - touchX!) >= LEAST_SWIPE)
          touchX = undefined;
        if (name !== 'pointercancel' && touchX === undefined)
          target.drag(start, placeOf(event));
        else if (name === 'pointerup') target.drag(start, start);
        if (name !== 'pointermove') start = undefined;
      },
      options,
    );
  return (): void => listening.abort();
});
