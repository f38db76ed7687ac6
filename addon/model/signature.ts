/** Text that is equal for a GeoJSON feature and its fragments. It leaves out what the engines rewrite: nulls, lists and objects. */
export function signatureOf(
  properties: Iterable<readonly [name: string, value: unknown]>,
  dataProperty: string | undefined,
): string {
  const parts: string[] = [];
  for (const [name, value] of properties) {
    const isKept =
      typeof value === 'string'
        ? !/^([[{]|null$)/.test(value)
        : typeof value === 'boolean' || Number.isFinite(value);
    if (isKept && name !== dataProperty) parts.push(`${name}=${String(value)}`);
  }
  return parts.sort().join();
}
