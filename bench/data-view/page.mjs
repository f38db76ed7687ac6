import mapbox from 'mapbox-gl';
import * as maplibre from 'maplibre-gl';
import { alternate } from '../lib/sampling.mjs';
import { recipeUpdate } from './recipe.mjs';
import {
  BINS,
  BREAKS,
  choiceFor,
  COLORS,
  PAN,
  SCREEN,
  ZOOM,
} from './scene.mjs';

maplibre.setWorkerUrl('/maplibre-gl-worker.mjs');

const once = (map, type) => new Promise((resolve) => map.once(type, resolve));
const idle = (map) => (map.triggerRepaint(), once(map, 'idle'));

/** Software WebGL goes on drawing after the map is idle, on the cores that the next sample needs. */
function drain(map) {
  const { gl } = map.painter.context;
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  return new Promise((resolve) => setTimeout(resolve, 40));
}
const pannedCenter = (round) => [
  ((round % 2 ? 0 : PAN) * 360) / (512 * 2 ** ZOOM),
  0,
];

let config;
let VectorDataView;

/** The addon comes from a script of its own, so that a profile can tell its work from the map's. */
export async function configure(given) {
  config = given;
  ({ VectorDataView } = await import(`${location.origin}/addon/core.mjs`));
}

async function createMap() {
  const container = document.body.appendChild(document.createElement('div'));
  container.style.cssText = `position:fixed;top:0;width:${SCREEN.width}px;height:${SCREEN.height}px`;
  const { Map } = config.engine === 'mapbox' ? mapbox : maplibre;
  const map = new Map({
    container,
    zoom: ZOOM,
    fadeDuration: 0,
    style: { version: 8, transition: { duration: 0 }, sources: {}, layers: [] },
  });
  map.on('remove', () => container.remove());
  await once(map, 'load');
  return map;
}

/** Resolves, at the moment of the last tile's arrival, to that moment. */
function addLayer(map) {
  map.addSource('source', {
    type: 'vector',
    tiles: [`${location.origin}/tiles/{z}/{x}/{y}`],
    maxzoom: ZOOM,
    bounds: [-44, -40, 44, 40],
  });
  map.addLayer({
    id: 'layer',
    type: 'circle',
    source: 'source',
    'source-layer': 'features',
    paint: { 'circle-radius': 2 },
  });
  const tiles = new Set();
  return new Promise((resolve) => {
    map.on(
      'sourcedata',
      ({ tile }) =>
        tile && tiles.add(tile).size === 4 && resolve(performance.now()),
    );
  });
}

function createView(map) {
  const dict = { kpi: Array.from({ length: config.kpis }, (_, i) => i) };
  return new VectorDataView({
    map,
    layer: 'layer',
    dict,
    style: { breaks: BREAKS, colors: COLORS },
  });
}

function choose(view, { kpi, filtered, least }) {
  view
    .setKPI({ property: 'data', filter: kpi })
    .setFilter([
      { property: 'data', filter: filtered, op: '>=', value: least },
    ]);
}

async function answerOf(view) {
  const bins = await view.getHistogram({ property: 'kpi_value', ranges: BINS });
  return {
    count: view.count,
    sum: view.summary.sum,
    histogram: bins.map((bin) => bin.count),
  };
}

async function viewUpdate(view, choice) {
  if (choice) choose(view, choice);
  return (await Promise.all([answerOf(view), view.settled()]))[0];
}

/** Runs both contenders, which give `{ answer, ...times }`, and checks that their answers agree. */
async function compare(contenders, options) {
  const { ours, theirs } = await alternate(contenders, options);
  ours.forEach(({ answer }, round) => {
    const [a, b] = [answer, theirs[round].answer].map(
      ({ count, sum, histogram }) => `${count} ${sum.toFixed(1)} ${histogram}`,
    );
    if (a !== b || answer.count === 0)
      throw new Error(`The answers differ: ${a} and ${b}.`);
  });
  return { ours, theirs };
}

async function loadedMap() {
  const map = await createMap();
  await addLayer(map);
  await idle(map);
  return map;
}

/** Updates and pans, each contender on a map of its own. */
export async function steady(rounds) {
  const [ourMap, theirMap] = [await loadedMap(), await loadedMap()];
  const view = createView(ourMap);

  const timeUpdate = (map, update) => async (round) => {
    const start = performance.now();
    const answer = await update(choiceFor(round, config.kpis));
    const settled = performance.now() - start;
    await idle(map);
    const sample = { answer, settled, idle: performance.now() - start };
    await drain(map);
    return sample;
  };
  const updates = await compare(
    {
      ours: timeUpdate(ourMap, (choice) => viewUpdate(view, choice)),
      theirs: timeUpdate(theirMap, (choice) => recipeUpdate(theirMap, choice)),
    },
    { rounds, warmUp: 3 },
  );

  // Neither can know that no tile is needed before the map has drawn, so both are timed from there.
  const choice = choiceFor(0, config.kpis);
  const timePan = (map, update) => async (round) => {
    map.jumpTo({ center: pannedCenter(round) });
    const early = update.early?.();
    const start = await new Promise((resolve) =>
      map.once('render', () => resolve(performance.now())),
    );
    const answer = await (early ?? update());
    const settled = performance.now() - start;
    await idle(map);
    await drain(map);
    return { answer, settled };
  };
  await viewUpdate(view, choice);
  const pans = await compare(
    {
      ours: timePan(ourMap, { early: () => viewUpdate(view) }),
      theirs: timePan(theirMap, () => recipeUpdate(theirMap, choice)),
    },
    { rounds, warmUp: 1 },
  );

  ourMap.remove();
  theirMap.remove();
  return { updates, pans };
}

/** The first answer on a new map, from the last tile's arrival. */
export function first(rounds, isLate) {
  const choice = choiceFor(0, config.kpis);
  const timeFirst = (prepare) => async () => {
    const map = await createMap();
    // The map starts far from the data, so that a worker's start is not timed: it overlaps any real download.
    map.jumpTo({ center: [150, 0] });
    const arrival = addLayer(map);
    const finish = await prepare(map);
    await idle(map);
    await drain(map);
    map.jumpTo({ center: [0, 0] });
    const waiting = finish.early?.();
    const start = await arrival;
    const answer = await (waiting ?? finish());
    const settled = performance.now() - start;
    await idle(map);
    map.remove();
    return { answer, settled };
  };
  const attach = (map) => {
    const view = createView(map);
    choose(view, choice);
    return view;
  };
  const attachEarly = async (map) => {
    const view = attach(map);
    await view.settled();
    return { early: () => answerOf(view) };
  };
  return compare(
    {
      ours: timeFirst(
        isLate ? (map) => () => answerOf(attach(map)) : attachEarly,
      ),
      theirs: timeFirst((map) => () => recipeUpdate(map, choice)),
    },
    { rounds, warmUp: 0 },
  );
}

let opened;

/** One map and view, for the measures that need no peer. Resolves to how long the load took. */
export async function open() {
  const map = await createMap();
  const start = performance.now();
  void addLayer(map);
  opened = { map, view: createView(map), round: 0 };
  await viewUpdate(opened.view, choiceFor(0, config.kpis));
  const took = performance.now() - start;
  await idle(map);
  return took;
}

/** Times `rounds` updates, each of `changes` changes in a row. With `pans`, the camera moves as well. */
export async function change({ rounds, changes = 1, pans = false }) {
  const { map, view } = opened;
  const times = [];
  for (let i = 0; i < rounds; i++) {
    if (pans) map.jumpTo({ center: pannedCenter(i) });
    const start = performance.now();
    for (let made = 1; made < changes; made++)
      choose(view, choiceFor(++opened.round, config.kpis));
    await viewUpdate(view, choiceFor(++opened.round, config.kpis));
    times.push(performance.now() - start);
    await idle(map);
    await drain(map);
  }
  return times;
}

/** In bytes, after collecting garbage. */
export async function memory() {
  const { breakdown } = await performance.measureUserAgentSpecificMemory();
  const bytesOf = (isMatch) =>
    breakdown
      .filter(({ attribution }) => attribution.some(isMatch))
      .reduce((sum, { bytes }) => sum + bytes, 0);
  return {
    worker: bytesOf(({ url }) => url.includes('vector-data-view')),
    page: bytesOf(({ scope }) => scope === 'Window'),
  };
}
