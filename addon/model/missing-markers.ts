/** What tables write in place of a number that they lack. */
export const MISSING_MARKER =
  /^(|n\/?a|n\.a\.?|nan|null|none|nil|\\n|<na>|[-–—.]+|[…:?*]|\([a-z]{1,2}\)|#(n\/a|div\/0!|value!|ref!|num!|name\?|null!))$/i;
