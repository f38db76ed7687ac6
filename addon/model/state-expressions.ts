// The expressions that both the worker plans and the page foresees. They must
// be the very same, since a new expression makes the map build its tiles again.

/** The key of feature state for one styled property, or for what is `hidden`. */
export const attributeKey = (stateKey: string, name: string): string =>
  `${stateKey}-${name}`;

/** No state is ever set under these keys, so what the feature state strategy has left behind is never read. */
export const bufferKey = (key: string): string => `${key}-buffer`;

/** The engine keeps a buffer that can be written only for an expression that reads feature state. */
export const readBuffer = (key: string): unknown => [
  'feature-state',
  bufferKey(key),
];

export const asColor = (value: unknown, fallback: unknown): unknown => [
  'to-color',
  value,
  fallback,
];

export const asNumber = (value: unknown, fallback: unknown): unknown => [
  'number',
  value,
  fallback,
];

export const isHidden = (value: unknown): unknown => ['==', value, 1];

export const zeroIf = (test: unknown, otherwise: unknown): unknown => [
  'case',
  test,
  0,
  otherwise,
];
