import { Link } from './link.mjs';

const THROTTLED = { megabits: 20, latency: 40 };
/** For what is not timed. Files are still gzipped, which a `link` of `null` skips. */
export const INSTANT = { megabits: Infinity, latency: 0 };

/**
 * Opens `tileSet` as a new visitor, with no cache or connection, and resolves to
 * what `use(first, run)` does. `run(name, …args)` calls an export of the page.
 */
export async function visit(
  { browser, host },
  tileSet,
  { link = THROTTLED, use = (first) => first } = {},
) {
  host.link = link && new Link(link);
  host.log = [];
  // The host's certificate is its own.
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  page.on('pageerror', (error) => console.error(error));
  const run = (name, ...args) =>
    page.evaluate(([name, args]) => window.bench[name](...args), [name, args]);
  try {
    await page.goto(host.origin);
    return await use(await run('open', tileSet), run);
  } finally {
    await page.close();
  }
}
