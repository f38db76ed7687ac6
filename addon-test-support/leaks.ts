import type Owner from '@ember/owner';

/** The part of QUnit's `assert` that is needed. */
interface Assert {
  deepEqual(actual: unknown, expected: unknown, message?: string): void;
}

/**
 * Asserts that the `worker` service has no worker alive, and names any that
 * are. Call it after `clearRender()` or after leaving a route.
 */
export function assertNoWorkers(assert: Assert, owner: Owner): void {
  const { activeNames } = owner.lookup('service:worker');
  assert.deepEqual([...activeNames], [], 'No worker is left running');
}
