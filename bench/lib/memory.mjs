/** What the data view's worker and the page hold, in bytes, after collecting garbage. Runs in a page. */
export async function memory() {
  const { breakdown } = await performance.measureUserAgentSpecificMemory();
  const bytesOf = (isMatch) =>
    breakdown
      .filter(({ attribution }) => attribution.some(isMatch))
      .reduce((sum, { bytes }) => sum + bytes, 0);
  return {
    worker: bytesOf(({ url }) => url.includes('vector-data-view')),
    page: bytesOf(({ scope }) => scope === 'Window'),
  };
}
