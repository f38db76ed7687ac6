import { modifier } from 'ember-modifier';

/** What a brush does to the bins that it is dragged over. */
export interface Brushable {
  /** Selects the bins from one index to another, in either order. */
  select: (first: number, last: number) => void;
  /** Selects one bin alone, or clears the selection if it is that already. */
  toggle: (index: number) => void;
  clear: () => void;
}

/** Lets pointer and keyboard select a run of an element's children, which are buttons of equal width. */
export default modifier((row: HTMLElement, [bins]: [Brushable]) => {
  const listening = new AbortController();
  const { signal } = listening;
  let dragStart: number | undefined;
  let dragEnd: number | undefined;
  let keyStart: number | undefined;

  const indexOf = (event: Event): number =>
    [...row.children].indexOf(event.target as Element);
  const clamp = (index: number): number =>
    Math.max(0, Math.min(row.children.length - 1, index));
  const indexAt = ({ clientX }: PointerEvent): number => {
    const { left, width } = row.getBoundingClientRect();
    return clamp(Math.floor(((clientX - left) / width) * row.children.length));
  };
  const listen = <Name extends keyof HTMLElementEventMap>(
    target: EventTarget,
    name: Name,
    listener: (event: HTMLElementEventMap[Name]) => void,
  ): void =>
    target.addEventListener(name, listener as EventListener, { signal });

  listen(row, 'pointerdown', (event) => {
    dragStart = event.button ? undefined : indexAt(event);
    dragEnd = undefined;
  });
  // On the document, so that a drag goes on when the pointer strays from the chart.
  listen(row.ownerDocument, 'pointermove', (event) => {
    if (dragStart === undefined) return;
    const index = indexAt(event);
    if (index !== (dragEnd ?? dragStart)) {
      bins.select(dragStart, (dragEnd = index));
    }
  });
  for (const name of ['pointerup', 'pointercancel'] as const) {
    listen(row.ownerDocument, name, () => (dragStart = undefined));
  }

  listen(row, 'click', (event) => {
    const index = indexOf(event);
    const endsDrag = dragEnd !== undefined && event.detail > 0;
    dragEnd = undefined;
    if (index < 0 || endsDrag) return;
    if (event.shiftKey) bins.select((keyStart ??= index), index);
    else bins.toggle((keyStart = index));
  });

  listen(row, 'keydown', (event) => {
    if (event.key === 'Escape') return bins.clear();
    const index = indexOf(event);
    const moves: Record<string, number> = {
      ArrowLeft: index - 1,
      ArrowRight: index + 1,
      Home: 0,
      End: Infinity,
    };
    const wanted = moves[event.key];
    if (wanted === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const next = clamp(wanted);
    (row.children[next] as HTMLElement).focus();
    if (event.shiftKey) bins.select(clamp((keyStart ??= index)), next);
    else keyStart = undefined;
  });

  return (): void => listening.abort();
});
