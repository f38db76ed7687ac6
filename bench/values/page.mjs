import { tileSource, VectorDataView } from 'ember-vector-data-view/core';
import { Map, setWorkerUrl } from 'maplibre-gl';
import { layersFor } from '../../addon/data-view/tile-set/layers.ts';
import { SCREEN, ZOOM } from '../data-view/scene.mjs';
import { rounded } from './cube.mjs';

export { memory } from '../lib/memory.mjs';

setWorkerUrl('/maplibre/maplibre-gl-worker.mjs');

let map;
let view;

/** Resolves to the view's answer at the end of the frame that shows it. */
async function shown() {
  await view.settled();
  map.redraw();
  const { status, count, summary, legend } = view;
  return { status, count, sum: rounded(summary.sum), legend };
}

function createMap({ center }) {
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = `width:${SCREEN.width}px;height:${SCREEN.height}px`;
  map = new Map({
    container,
    center,
    zoom: ZOOM,
    fadeDuration: 0,
    style: { version: 8, transition: { duration: 0 }, sources: {}, layers: [] },
  });
}

function firstAnswer(url, { coordinates, ...camera }) {
  createMap(camera);
  view = new VectorDataView({
    map,
    tileSet: url,
    kpi: { property: 'data', filter: coordinates },
    style: { classify: 'quantile' },
  });
  return shown();
}

/** The same layers as a view would add. */
async function shapesAlone(url, camera) {
  const loading = tileSource(url);
  createMap(camera);
  const [source] = await Promise.all([loading, map.once('style.load')]);
  map.addSource('shapes', source);
  for (const layer of layersFor(source, 'shapes', url)) map.addLayer(layer);
  let hasTile = false;
  while (!hasTile || !map.areTilesLoaded())
    hasTile = Boolean((await map.once('sourcedata')).tile) || hasTile;
  map.redraw();
}

/**
 * Goes from an empty page to the first answer or, with no `coordinates`, to the shapes with
 * no view. `sinceNavigation` also counts the page's own script.
 */
export async function open(tileSet) {
  const start = performance.now();
  const show = tileSet.coordinates ? firstAnswer : shapesAlone;
  const answer = await show(`/data/${tileSet.name}/tiles.json`, tileSet);
  const end = performance.now();
  return { answer, sinceEmpty: end - start, sinceNavigation: end };
}

export function zoomBy(levels) {
  map.jumpTo({ zoom: map.getZoom() + levels });
  return shown();
}

/** Steps through the days after the first as the picker's Play does, staying at least `pace` ms on each. */
export async function play({ days, pace }) {
  const steps = [];
  for (const day of view.dict.day.slice(1, days)) {
    const startedAt = Date.now();
    const start = performance.now();
    view.setKPI({ property: 'data', filter: { ...view.coordinates, day } });
    const { sum } = await shown();
    steps.push({ sum, startedAt, took: performance.now() - start });
    await new Promise((resolve) =>
      setTimeout(resolve, start + pace - performance.now()),
    );
  }
  return steps;
}

/** Reads every day of one member of the level `kpi`, and resolves to each day's sum. */
export async function readDays(kpi) {
  view.setKPI({ property: 'data', filter: { ...view.coordinates, kpi } });
  const series = await view.getSeries({ xAxis: 'day' });
  return series.map(({ y }) => rounded(y.sum));
}
