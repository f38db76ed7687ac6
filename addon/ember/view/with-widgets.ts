import type { TrackedView } from './view';

interface Host {
  readonly view: TrackedView;
  readonly isDestroying: boolean;
}

/** The component whose widgets a view itself carries. */
const holders = new WeakMap<TrackedView, Host>();
const originals = new WeakMap<TrackedView, TrackedView>();

/** The view that a yielded one stands for. */
export const originalOf = (view: TrackedView): TrackedView =>
  originals.get(view) ?? view;

/** A component's view with its widgets. Only one component's fit on the view itself, so any other yields a stand-in. */
export function withWidgets<Widgets extends object>(
  host: Host,
  widgets: Widgets,
): TrackedView & Widgets {
  const { view } = host;
  const holder = holders.get(view) ?? host;
  if (holder === host || holder.isDestroying || holder.view !== view) {
    holders.set(view, host);
    return Object.assign(view, widgets);
  }
  const standIn = Object.create(view) as TrackedView;
  originals.set(standIn, view);
  return Object.assign(standIn, widgets, { destroy: () => view.destroy() });
}
