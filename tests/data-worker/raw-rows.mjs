// Plain arithmetic over raw rows, which shares no code with the worker. `null` is a missing value.
const present = (value) => value !== null;
const finite = (value) => (Number.isFinite(value) ? value : null);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** A formula's tree is `['+', a, b]`, `['abs', a]`, a name or a number. */
export function evaluate(tree, lookUp) {
  if (typeof tree === 'number') return tree;
  if (typeof tree === 'string') return lookUp(tree);
  const [op, ...parts] = tree;
  const [a, b] = parts.map((part) => evaluate(part, lookUp));
  if (a === null || b === null) return null;
  const results = { '+': a + b, '-': a - b, '*': a * b, '/': a / b };
  return finite(results[op] ?? Math[op](a, b));
}

const RANKS = { '+': 1, '-': 1, '*': 2, '/': 2 };

/** With no more brackets than it needs, so that precedence is tested too. */
export function spell(tree, outer = 0) {
  if (!Array.isArray(tree)) return String(tree);
  const [op, ...parts] = tree;
  const rank = RANKS[op];
  if (!rank) return `${op}(${parts.map((part) => spell(part)).join(', ')})`;
  const text = `${spell(parts[0], rank)} ${op} ${spell(parts[1], rank + 1)}`;
  return rank < outer ? `(${text})` : text;
}

const counts = ({ value, weight }) =>
  present(value) && (weight === undefined || weight > 0);

/** Of `{ value, weight? }` items. */
export function mean(items) {
  const kept = items.filter(counts);
  return finite(
    total(kept.map(({ value, weight = 1 }) => value * weight)) /
      total(kept.map(({ weight = 1 }) => weight)),
  );
}

/** The least value at which the running weight reaches a share, given in hundredths to keep it exact. */
export function weightedQuantile(items, hundredths) {
  const sorted = items.filter(counts).sort((a, b) => a.value - b.value);
  const whole = total(sorted.map(({ weight }) => weight));
  let running = 0;
  const found = sorted.find(
    ({ weight }) => (running += weight) * 100 >= whole * hundredths,
  );
  return found?.value ?? null;
}

export function deviation(items) {
  const middle = mean(items);
  if (middle === null) return null;
  const squares = items
    .filter(counts)
    .map((item) => ({ ...item, value: (item.value - middle) ** 2 }));
  return Math.sqrt(mean(squares));
}

export function rollUp(items, of) {
  const isWeighted = items[0].weight !== undefined;
  const values = items.map(({ value }) => value).filter(present);
  const results = {
    sum: total(values),
    avg: mean(items),
    min: Math.min(...values),
    max: Math.max(...values),
  };
  return {
    value:
      values.length > 0 ? results[of ?? (isWeighted ? 'avg' : 'sum')] : null,
    weight: isWeighted
      ? total(items.filter(counts).map(({ weight }) => weight))
      : undefined,
  };
}

export function change(now, before, mode) {
  if (now === null || before === null) return null;
  return finite(
    mode === 'absolute'
      ? now - before
      : ((now - before) / Math.abs(before)) * 100,
  );
}

/** The change in the mean, over the `{ now, before }` pairs that have both values. */
export function overallChange(pairs, mode) {
  const both = pairs.filter(
    ({ now, before }) => present(now.value) && present(before.value),
  );
  return change(
    mean(both.map(({ now }) => now)),
    mean(both.map(({ before }) => before)),
    mode,
  );
}
