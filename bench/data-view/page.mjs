import { alternate } from '../lib/sampling.mjs';
import { checkAnswers } from './answers.mjs';
import {
  addLayer,
  choose,
  config,
  createMap,
  createView,
  drain,
  draw,
  idle,
  once,
  viewUpdate,
} from './map.mjs';
import { recipeUpdate } from './peers/recipe.mjs';
import { choiceFor, PAN, TILE_PIXELS, ZOOM } from './scene.mjs';

export { memory } from '../lib/memory.mjs';
export { configure } from './map.mjs';

const pannedCenter = (round) => [
  ((round % 2 ? 0 : PAN) * 360) / (TILE_PIXELS * 2 ** ZOOM),
  0,
];

async function rest(map) {
  await idle(map);
  await drain(map.painter.context.gl);
}

/** From the start of `work` to the end of the frame that shows the answer that it resolves to. */
async function timeToFrame(map, work) {
  const start = performance.now();
  const answer = await work();
  draw(map);
  const shown = performance.now() - start;
  await rest(map);
  return { answer, shown };
}

async function loadedMap() {
  const map = await createMap();
  addLayer(map);
  await rest(map);
  return map;
}

/** Pans that load no tile, each contender on a map of its own. */
export async function pans(rounds) {
  const choice = choiceFor(0, config.kpis);
  const [ourMap, theirMap] = [await loadedMap(), await loadedMap()];
  const view = createView(ourMap);
  await viewUpdate(view, choice);

  const timePan = (map, update) => (round) =>
    timeToFrame(map, () => {
      map.jumpTo({ center: pannedCenter(round) });
      draw(map);
      return update();
    });
  const samples = await alternate(
    {
      ours: timePan(ourMap, () => viewUpdate(view)),
      theirs: timePan(theirMap, () => recipeUpdate(theirMap, choice)),
    },
    { rounds },
  );
  ourMap.remove();
  theirMap.remove();
  return checkAnswers(samples);
}

/** The first answer on a new map: from adding the layer or, if `isLate`, from when its tiles are all drawn. */
export async function first(rounds, isLate) {
  const choice = choiceFor(0, config.kpis);
  const timeFirst = (answerOn) => async () => {
    const map = await (isLate ? loadedMap() : createMap());
    const sample = await timeToFrame(map, () => {
      if (!isLate) addLayer(map);
      return answerOn(map);
    });
    map.remove();
    return sample;
  };
  const theirs = async (map) => {
    if (!isLate) await once(map, 'idle');
    return recipeUpdate(map, choice);
  };
  const contenders = {
    ours: timeFirst((map) => viewUpdate(createView(map), choice)),
    theirs: timeFirst(theirs),
  };
  return checkAnswers(await alternate(contenders, { rounds, warmUp: 0 }));
}

let opened;

/** One map and view, for the measures that need no peer. Resolves to how long the load took. */
export async function open() {
  const map = await createMap();
  const { shown } = await timeToFrame(map, () => {
    addLayer(map);
    opened = { map, view: createView(map), round: 0 };
    return viewUpdate(opened.view, choiceFor(0, config.kpis));
  });
  return shown;
}

/** Times `rounds` updates, each of `changes` changes in a row. With `pans`, the camera moves as well. */
export async function change({ rounds, changes = 1, pans = false }) {
  const { map, view } = opened;
  const times = [];
  for (let i = 0; i < rounds; i++) {
    const { shown } = await timeToFrame(map, () => {
      if (pans) map.jumpTo({ center: pannedCenter(i) });
      for (let made = 1; made < changes; made++)
        choose(view, choiceFor(++opened.round, config.kpis));
      return viewUpdate(view, choiceFor(++opened.round, config.kpis));
    });
    times.push(shown);
  }
  return times;
}

/** Pans and changes the KPI `rounds` times. Nothing is timed, so no round waits for the map to rest. */
export async function wander(rounds) {
  const { map, view } = opened;
  for (let i = 0; i < rounds; i++) {
    map.jumpTo({ center: pannedCenter(i) });
    await viewUpdate(view, choiceFor(++opened.round, config.kpis));
  }
  await rest(map);
}

/** Steps along the level as the picker's Play does: each step waits for the view, and for the map's own next frame. */
export async function play(steps) {
  const { map, view } = opened;
  for (let step = 0; step < steps; step++) {
    await view
      .setKPI({ property: 'data', filter: step % config.kpis })
      .settled();
    await once(map, 'render');
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}
