import { waitForPromise } from '@ember/test-waiters';

/** Runs `work` in a microtask, where no render is under way. Tests wait for it. */
export function soon(work: () => unknown): void {
  void waitForPromise(Promise.resolve().then(() => void work()));
}
