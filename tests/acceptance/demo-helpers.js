import { find, findAll, getContext, waitUntil } from '@ember/test-helpers';
import axe from 'axe-core';
import { setupApplicationTest } from 'ember-qunit';
import { libraryOf } from '../helpers/maps';
import { PRIMARY_ENGINE } from '../helpers/matrix';

const FULL_SCREEN = 'ember-testing-container-full-screen';

/** Runs the demo at its true size, so that pointer positions and colours are real. */
export function setupDemo(hooks) {
  setupApplicationTest(hooks);
  const container = () => document.getElementById('ember-testing-container');
  const { devicePixelRatio } = window;
  hooks.beforeEach(async () => {
    container().classList.add(FULL_SCREEN);
    // No test here reads a map's pixels, and a large canvas is slow without a GPU.
    window.devicePixelRatio = 0.25;
    (await libraryOf(PRIMARY_ENGINE)).prewarm();
  });
  hooks.afterEach(() => {
    container().classList.remove(FULL_SCREEN);
    window.devicePixelRatio = devicePixelRatio;
    localStorage.clear();
  });
}

export const viewOf = (name) =>
  getContext().owner.lookup('service:vector-data-view').find(name);

export const figure = (name) => textOf(`[data-test="${name}"] .vdv-figure`);

/** Totals that were computed from the raw rows, apart from the tiles. */
export const expectedTotals = async () =>
  (await fetch('/tiles/expected.json')).json();

export const textOf = (selector) =>
  find(selector)?.textContent.trim().replace(/\s+/g, ' ') ?? '';

export const withText = (selector, text) =>
  findAll(selector).find((element) => element.textContent.includes(text));

/** Waits for what `settled()` leaves alone, such as streams and running jobs. */
export const until = (condition) => waitUntil(condition, { timeout: 60_000 });

/** Presses a button without waiting for the work that it starts. */
export const press = (selector) => find(selector).click();

export async function accessibilityFaults() {
  // QUnit's report has landmarks of its own, which would count as the demo's.
  const report = document.getElementById('qunit');
  report.ariaHidden = 'true';
  const { violations } = await axe.run('.app');
  report.ariaHidden = null;
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html }) => `${id}: ${html}`),
  );
}
