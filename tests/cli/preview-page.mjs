import assert from 'node:assert/strict';
import { install, newPage, packageOf, preview } from './browser.mjs';
import { packOnly } from './helpers.mjs';

/** Packs these files in a project that has the engine, and opens their preview. */
export async function openPreview(test, engine, files, args) {
  const { cwd } = await packOnly(files, args);
  install(engine, cwd);
  const page = await newPage(test);
  await page.goto(await preview(test, cwd));
  assert.equal(
    await page.getAttribute('html', 'data-engine'),
    packageOf(engine),
  );
  return page;
}

export const shows = (page, selector, hasText) =>
  page.locator(selector, { hasText }).waitFor();
