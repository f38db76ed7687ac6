import { VectorDataView } from 'ember-vector-data-view/core';
import { Map } from 'maplibre-gl';

/**
 * @param {string} url
 * @param {RequestInit} [init]
 */
async function fetchJson(url, init) {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

const dict = await fetchJson('/dictionary');

/** @type {import('ember-vector-data-view/core').ViewOptions['table'] & {}} */
const table = {
  dict,
  load: ({ cells, ids, signal }) =>
    fetchJson('/values', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ cells, ids }),
      signal,
    }),
};

const map = new Map({
  container: 'map',
  bounds: [-0.3, 45.3, 5.7, 48.2],
  style: {
    version: 8,
    sources: {
      districts: {
        type: 'vector',
        tiles: [`${location.origin}/tiles/{z}/{x}/{y}`],
        promoteId: 'id',
      },
    },
    layers: [
      {
        id: 'districts',
        type: 'fill',
        source: 'districts',
        'source-layer': 'districts',
      },
    ],
  },
});
await map.once('style.load');

const form = /** @type {HTMLFormElement} */ (document.querySelector('form'));
const { year, kpi, refresh, figures } = form;
for (const select of [year, kpi]) {
  for (const member of dict[select.name])
    select.add(new Option(member, member));
}
const chosenKpi = () => ({
  property: 'data',
  filter: { year: year.value, kpi: kpi.value },
});

const view = new VectorDataView({
  map,
  layer: 'districts',
  table,
  kpi: chosenKpi(),
  style: { classify: 'quantile' },
});

view.on('update', () => {
  const { count, summary } = view;
  figures.value = `In view: ${count}. With no value: ${summary?.missing}. Total: ${summary?.sum ?? 'none'}.`;
});
view.on('status', () => {
  if (view.error) figures.value = view.error.message;
});

form.addEventListener('change', () => view.setKPI(chosenKpi()));
// The same table is read afresh, and the map keeps its tiles.
refresh.addEventListener('click', () => view.setTable(table));
