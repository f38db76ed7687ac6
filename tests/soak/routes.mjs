// Enters and leaves the demo's maps and its pool, each in mid-work, and looks for what stays behind.
// Alone: node tests/soak/routes.mjs [ROUNDS] [FOLDER_OF_A_BUILD]
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { chromiumFlags, findChromium } from '../../scripts/chromium.js';
import { withBuiltDemo } from './built-demo.mjs';

const ENGINES = ['maplibre', 'mapbox'];
const ROUND_LIMIT_MS = 20_000;
const OWN_TABLE = 'state,n\nUtah,1\nOhio,2';
const HEAP_TOLERANCE = 0.1;

/** Changes the route as the Back button does, with no reload. */
const goTo = (page, url) =>
  page.evaluate((url) => {
    history.replaceState({}, '', url);
    dispatchEvent(new PopStateEvent('popstate'));
  }, url);

const shows = (page, selector, pattern) =>
  page
    .waitForFunction(
      ([selector, pattern]) =>
        pattern.test(document.querySelector(selector)?.textContent),
      [selector, pattern],
      { polling: 20 },
    )
    .then((handle) => handle.dispose());

/** Playwright's `setInputFiles` keeps a handle on the field, and so on its whole page. */
const chooseFile = (page, text) =>
  page.locator('input[type=file]').evaluate((field, text) => {
    const chosen = new DataTransfer();
    chosen.items.add(new File([text], 'own.csv', { type: 'text/csv' }));
    field.files = chosen.files;
    field.dispatchEvent(new Event('change', { bubbles: true }));
  }, text);

async function round(page, engine) {
  const press = (selector) =>
    page.evaluate(
      (selector) => document.querySelector(selector).click(),
      selector,
    );

  await goTo(page, `/?engine=${engine}`);
  await shows(page, '[data-test="total"]', /\d/);
  await press('.vdv-play');
  await page.locator('.vdv-search input').fill('san');
  await shows(page, '.vdv-search [role="option"]', /San/);
  await press('.vdv-area .vdv-button');

  await goTo(page, '/your-data');
  await chooseFile(page, OWN_TABLE);
  await shows(page, '.vdv-table', /Utah/);

  await goTo(page, '/pool');
  await shows(page, '[data-test="status"]', /Ready/);
  await press('[data-test="run"]');
  await shows(page, '[data-test="status"]', /[1-9]\d* of/);

  await goTo(page, '/workers');
  await shows(page, '.alive b', /^0$/);
}

/** The bytes of live objects and buffers. Compiled code is left out: it grows as functions get hot. */
async function liveBytes(devtools) {
  const chunks = [];
  const collect = ({ chunk }) => chunks.push(chunk);
  for (let i = 0; i < 3; i++)
    await devtools.send('HeapProfiler.collectGarbage');
  devtools.on('HeapProfiler.addHeapSnapshotChunk', collect);
  await devtools.send('HeapProfiler.takeHeapSnapshot');
  devtools.off('HeapProfiler.addHeapSnapshotChunk', collect);

  const { snapshot, nodes, strings } = JSON.parse(chunks.join(''));
  const {
    node_fields: fields,
    node_types: [types],
  } = snapshot.meta;
  const [type, name, size] = ['type', 'name', 'self_size'].map((field) =>
    fields.indexOf(field),
  );
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length) {
    const kind = types[nodes[at + type]];
    const counts =
      kind === 'native'
        ? strings[nodes[at + name]].includes('ArrayBufferData')
        : kind !== 'code';
    if (counts) bytes += nodes[at + size];
  }
  return bytes;
}

async function measure(page, devtools) {
  // The browser reports a worker's end a moment after it.
  const ours = page
    .workers()
    .filter((worker) => worker.url().includes('/web-workers/'));
  await Promise.all(
    ours.map((worker) =>
      worker
        .waitForEvent('close', { timeout: 10_000 })
        .catch(() => assert.fail(`${worker.url()} was left running.`)),
    ),
  );
  const heap = await liveBytes(devtools);
  const counters = await devtools.send('Memory.getDOMCounters');
  return {
    heap,
    listeners: counters.jsEventListeners,
    nodes: counters.nodes,
    engineWorkers: page.workers().length,
  };
}

async function soak(page, origin, rounds) {
  // These load every module, and let caches reach their size.
  const warmUp = Math.max(10, Math.ceil(rounds / 10));
  const deadline = Date.now() + (warmUp + rounds) * ROUND_LIMIT_MS;
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack));
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(message.text());
  });
  const devtools = await page.context().newCDPSession(page);
  await page.goto(`${origin}/workers`);

  async function measureAfter(count) {
    for (let i = 1; i <= count; i++) {
      await round(page, ENGINES[(count - i) % ENGINES.length]);
      assert.deepEqual(errors, [], `The page had errors in round ${i}.`);
      assert.ok(Date.now() < deadline, `Out of time in round ${i}.`);
    }
    return measure(page, devtools);
  }
  const before = await measureAfter(warmUp);
  const after = await measureAfter(rounds);
  console.table({ 'warmed up': before, [`${rounds} rounds later`]: after });

  for (const name of ['listeners', 'nodes', 'engineWorkers']) {
    assert.ok(
      after[name] <= before[name],
      `${name} grew from ${before[name]} to ${after[name]}.`,
    );
  }
  assert.ok(
    after.heap <= before.heap * (1 + HEAP_TOLERANCE),
    `The heap grew from ${before.heap} to ${after.heap} bytes.`,
  );
}

/** Throws if a worker, listener or element is left over, the heap grows, or the page has an error. */
export default async function soakRoutes({ rounds = 500, dist } = {}) {
  assert.ok(
    Number.isInteger(rounds) && rounds > 0,
    'Rounds must be a whole number above 0.',
  );
  await withBuiltDemo(dist, async (origin) => {
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: chromiumFlags,
    });
    try {
      const page = await browser.newPage({
        viewport: { width: 400, height: 600 },
      });
      await soak(page, origin, rounds);
    } finally {
      await browser.close();
    }
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [rounds, dist] = process.argv.slice(2);
  await soakRoutes({ rounds: rounds && Number(rounds), dist });
}
