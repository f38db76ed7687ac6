/** Well under the 50 ms at which a task counts as long. */
const SLICE_MS = 25;

declare const scheduler: { yield?(): Promise<void> } | undefined;

/**
 * Calls `work` for each batch of `[0, length)`, and yields to the page
 * between slices of time. Resolves to false if it stopped because `isWanted` was false.
 */
export async function inSlices(
  length: number,
  batch: number,
  work: (start: number, end: number) => void,
  isWanted: () => boolean,
): Promise<boolean> {
  let deadline = performance.now() + SLICE_MS;
  for (let start = 0; start < length; start += batch) {
    if (performance.now() > deadline) {
      await nextTask();
      if (!isWanted()) return false;
      deadline = performance.now() + SLICE_MS;
    }
    work(start, Math.min(length, start + batch));
  }
  return true;
}

function nextTask(): Promise<void> {
  return (
    (typeof scheduler === 'object' && scheduler.yield?.()) ||
    new Promise((resolve) => setTimeout(resolve))
  );
}
