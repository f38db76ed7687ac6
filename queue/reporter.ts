import { explained, Refusal } from './refusals';

/** Milliseconds. */
const QUIET_FOR = 60_000;

/** Warns on the console, but not of each failed reconnection. */
function warnerFor(name: string): (error: Error) => void {
  const recent = new Set<string>();
  return (error) => {
    const text = `Queue "${name}": ${error.message || String(error)}`;
    if (recent.has(text)) return;
    recent.add(text);
    setTimeout(() => recent.delete(text), QUIET_FOR).unref();
    console.warn(text);
  };
}

/** Passes errors on, and names each remedy once for as long as Redis goes on refusing. */
export function reporterFor(
  name: string,
  onError = warnerFor(name),
): (error: Error) => void {
  const lastSeen = new Map<string, number>();
  return (given) => {
    const error = explained(given, name);
    if (error instanceof Refusal) {
      const before = lastSeen.get(error.remedy) ?? -Infinity;
      const now = performance.now();
      lastSeen.set(error.remedy, now);
      if (now - before < QUIET_FOR) return;
    }
    onError(error);
  };
}
