import type { TrackedView } from '../../../tracked-view/view';

const holders = new WeakMap<
  TrackedView,
  Map<object, { base: string; key: string }>
>();

/** A key for a widget's filter that no other widget has, and that is the same on the next visit, so that a saved state finds its widget. */
export function claimKey(
  view: TrackedView,
  widget: object,
  base: string,
): string {
  if (!holders.has(view)) holders.set(view, new Map());
  const claims = holders.get(view)!;
  if (claims.get(widget)?.base !== base) {
    const taken = new Set([...claims.values()].map(({ key }) => key));
    let key = `widget:${base}`;
    for (let n = 2; taken.has(key); n++) key = `widget:${base}:${n}`;
    claims.set(widget, { base, key });
  }
  return claims.get(widget)!.key;
}

export function giveUpKey(view: TrackedView, widget: object): void {
  holders.get(view)?.delete(widget);
}
