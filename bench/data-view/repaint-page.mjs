import { alternate } from '../lib/sampling.mjs';
import { checkAnswers } from './answers.mjs';
import {
  addLayer,
  config,
  createMap,
  createView,
  drain,
  draw,
  idle,
  layerType,
  viewUpdate,
} from './map.mjs';
import { fetchData, loadArrays, RGBA } from './peers/arrays.mjs';
import { deckPeer } from './peers/deck.mjs';
import { recipeUpdate } from './peers/recipe.mjs';
import { choiceFor, COLORS, idOf, SCREEN } from './scene.mjs';

export { configure } from './map.mjs';

async function onMap(updaterFor, paint) {
  const map = await createMap();
  addLayer(map, paint);
  const update = updaterFor(map);
  await idle(map);
  return { update, gl: map.painter.context.gl, draw: () => draw(map) };
}

/** Typed arrays on the page, and `setFeatureState` for the features whose class has changed. */
function byFeatureState({ length, classify }) {
  const ids = Array.from({ length }, (_, row) => idOf(config, row));
  const states = RGBA.map((_, index) => ({ index }));
  let [shown, classes] = [
    new Uint8Array(length).fill(255),
    new Uint8Array(length),
  ];
  const color = [
    'match',
    ['feature-state', 'index'],
    ...COLORS.flatMap((one, index) => [index, one]),
    'transparent',
  ];
  return onMap(
    (map) => (choice) => {
      const answer = classify(choice, classes);
      for (let row = 0; row < length; row++)
        if (classes[row] !== shown[row])
          map.setFeatureState(
            { source: 'source', sourceLayer: 'features', id: ids[row] },
            states[classes[row]],
          );
      [shown, classes] = [classes, shown];
      return answer;
    },
    { [`${layerType()}-color`]: color },
  );
}

/** Each gives `update(choice)`, which resolves to the answer once the next `draw()` will show it. */
const CONTENDERS = {
  ours: () =>
    onMap((map) => {
      const view = createView(map);
      return (choice) => viewUpdate(view, choice);
    }),
  recipe: () => onMap((map) => (choice) => recipeUpdate(map, choice)),
  featureState: byFeatureState,
  deckAccessor: (arrays) => deckPeer(arrays, false),
  deckBinary: (arrays) => deckPeer(arrays, true),
};

/** Throws unless the frame that has just been drawn shows each probe in its class's colour. */
function checkPicture(name, gl, probes, classes) {
  const { width, height } = SCREEN;
  const pixels = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
  for (const { row, at } of probes) {
    const start =
      (Math.floor(height / 2 - at[1]) * width + Math.floor(width / 2 + at[0])) *
      4;
    const [shown, expected] = [
      pixels.subarray(start, start + 4),
      RGBA[classes[row]],
    ];
    if (expected.some((part, i) => Math.abs(part - shown[i]) > 1))
      throw new Error(
        `${name} draws the feature at ${at} as ${shown}, not ${expected}.`,
      );
  }
}

/** Times a new KPI, filter, paint and histogram, from the call to the end of the frame that shows them. */
export async function repaint(names, options) {
  const arrays = await loadArrays();
  const probes = await (await fetchData('probes')).json();
  const classes = new Uint8Array(arrays.length);
  const entrants = {};
  for (const name of names) {
    const { update, draw, gl } = await CONTENDERS[name](arrays);
    entrants[name] = async (round) => {
      const choice = choiceFor(round, config.kpis);
      const start = performance.now();
      const answer = await update(choice);
      const answered = performance.now() - start;
      draw();
      const shown = performance.now() - start;
      arrays.classify(choice, classes);
      checkPicture(name, gl, probes, classes);
      await new Promise(requestAnimationFrame);
      await drain(gl);
      return { answer, answered, shown };
    };
  }
  return checkAnswers(await alternate(entrants, options));
}
