import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { fetchOk } from '../../addon/data-view/source/http.ts';

/** Answers each request with the next of these, on a clock that the test moves. Gives the number of requests after `delay` more. */
function serve({ mock }, ...answers) {
  mock.timers.enable({ apis: ['setTimeout', 'Date'] });
  const fetch = mock.method(
    globalThis,
    'fetch',
    async () => new Response(null, answers.shift()),
  );
  return async (delay) => {
    await setImmediate();
    mock.timers.tick(delay);
    await setImmediate();
    return fetch.mock.callCount();
  };
}

for (const wait of ['7', new Date(7000).toUTCString()])
  test(`a retry waits for Retry-After: ${wait}`, async (context) => {
    const requestsAfter = serve(context, {
      status: 429,
      headers: { 'retry-after': wait },
    });
    const answer = fetchOk('tiles.json');
    assert.deepEqual(
      [await requestsAfter(6999), await requestsAfter(1)],
      [1, 2],
    );
    assert.equal((await answer).status, 200);
  });

test('an abort ends the wait, and nothing more is asked', async (context) => {
  const requestsAfter = serve(context, { status: 503 });
  const controller = new AbortController();
  const answer = fetchOk('tiles.json', { signal: controller.signal });
  await requestsAfter(0);
  controller.abort();
  await assert.rejects(answer, /aborted/);
  assert.equal(await requestsAfter(60_000), 1);
});

test('a missing file is not asked for again', async (context) => {
  const requestsAfter = serve(context, { status: 404 });
  await assert.rejects(fetchOk('tiles.json'), /answered 404/);
  assert.equal(await requestsAfter(60_000), 1);
});
