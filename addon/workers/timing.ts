/** `setTimeout` fires at once for anything longer, about 25 days. */
const LONGEST_DELAY = 2 ** 31 - 1;

export type Cancel = () => void;

/** Runs `action` later, or never if `delay` is `undefined` or `Infinity`. */
export function after(
  delay: number | undefined,
  action: () => void,
  keepsNodeAlive = true,
): Cancel | undefined {
  if (delay === undefined || delay > LONGEST_DELAY) return;
  const timer = setTimeout(action, delay);
  if (!keepsNodeAlive) timer.unref?.();
  return () => clearTimeout(timer);
}

const watchers = new WeakMap<AbortSignal, Set<() => void>>();

function tellWatchers(this: AbortSignal): void {
  watchers.get(this)?.forEach((action) => action());
}

/**
 * Runs `action` when a signal aborts. Calls that share a signal share one
 * listener, because adding one costs more the more a signal has.
 */
export function onAbort(signal: AbortSignal, action: () => void): Cancel {
  const actions = watchers.get(signal) ?? new Set();
  signal.addEventListener('abort', tellWatchers);
  watchers.set(signal, actions.add(action));
  return () => {
    if (actions.delete(action) && actions.size === 0)
      signal.removeEventListener('abort', tellWatchers);
  };
}
