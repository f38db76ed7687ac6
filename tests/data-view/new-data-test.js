import { test } from 'qunit';
import { colorsInEachFrame, forEachMap, idle } from '../helpers/maps';
import { BLUE, RED } from '../helpers/shops';
import { box, geojsonSource } from '../helpers/tiles';

const BY_VALUE = {
  kpi: { property: 'value' },
  style: { breaks: [0, 5, 10], colors: [BLUE, RED] },
};
const LAYER = { paint: { 'fill-antialias': false } };

/** Squares in one tile, of which no two neighbours in the list have one colour. */
const SQUARES = Array.from({ length: 12 }, (_, i) => ({
  code: `square-${i}`,
  number: i + 1,
  value: i % 2 ? 9 : 1,
  at: [4 + (i % 4) * 4, 4 + Math.floor(i / 4) * 4],
}));
const colorOf = ({ value }) => (value < 5 ? BLUE : RED);

/** How the map tells the squares apart: the source's options, the view's, and each feature's own id. */
const IDS = {
  'their own ids': [{}, {}, ({ number }) => number],
  'promoted ids': [{ promoteId: 'code' }, {}, () => undefined],
  'one id for all': [{}, { uniqueId: 'code' }, () => 0],
  'generated ids': [
    { generateId: true },
    { uniqueId: 'code' },
    () => undefined,
  ],
};

forEachMap(
  'Data view: new data',
  ({ show }) => {
    test.each(
      "no frame gives a feature another's colour, and the way of painting stays, with",
      IDS,
      async (assert, [sourceOptions, viewOptions, idOf]) => {
        const sourceOf = (squares) =>
          geojsonSource(
            squares.map(({ at: [x, y], ...square }) =>
              box([x - 1, y - 1, x + 1, y + 1], square, idOf(square)),
            ),
            sourceOptions,
          );
        const first = SQUARES.slice(0, 10);
        const { map, view } = await show(
          { source: sourceOf(first), layer: LAYER },
          { ...BY_VALUE, ...viewOptions },
        );
        const { paintMode } = view;

        for (const [change, squares] of Object.entries({
          reversed: first.toReversed(),
          fewer: first.slice(0, 9),
          more: SQUARES.toReversed(),
        })) {
          await idle(map);
          const places = squares.map(({ at }) => at);
          const frames = await colorsInEachFrame(map, places, async () => {
            map.getSource('source').setData(sourceOf(squares).data);
            await view.settled();
            await idle(map);
          });
          const miscoloured = squares.filter((square, i) =>
            frames.some(
              (colors) => colors[i] === (square.value < 5 ? RED : BLUE),
            ),
          );
          assert.deepEqual(
            miscoloured.map(({ code }) => code),
            [],
            change,
          );
          assert.deepEqual(
            [view.count, view.paintMode, frames.at(-1)],
            [squares.length, paintMode, squares.map(colorOf)],
            change,
          );
        }
      },
    );
  },
  { ways: ['bytes', 'feature-state', 'expression'], oldEngines: true },
);
