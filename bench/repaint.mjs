// A new KPI, filter, paint and histogram, from the call to the end of the frame that shows them.
import { checkAnswers } from './data-view/answers.mjs';
import { chosen, ENGINES, withScene } from './data-view/harness.mjs';
import { nameOf, pointScene } from './data-view/scene.mjs';
import { takeTurns } from './lib/against.mjs';

const PEERS = {
  deckAccessor: 'deck.gl, colours from an accessor',
  deckBinary: 'deck.gl, binary colours',
  featureState: 'typed arrays and `setFeatureState`',
  recipe: 'the usual recipe',
};

const POLYGONS = { shape: 'polygons', features: 100_000, kpis: 60 };

/** `targets` names each peer, and how many times as fast we mean to be. */
const SCENES = [
  {
    ...POLYGONS,
    rounds: 15,
    targets: { deckAccessor: 1, deckBinary: undefined, featureState: 5 },
  },
  {
    ...POLYGONS,
    textIds: true,
    rounds: 7,
    targets: { deckAccessor: 1, featureState: 5 },
  },
  {
    shape: 'counties',
    features: 3142,
    kpis: 187,
    rounds: 15,
    targets: {
      deckAccessor: undefined,
      featureState: undefined,
      recipe: undefined,
    },
  },
  { ...pointScene(1000, 700), rounds: 21, targets: { recipe: 10 } },
  { ...pointScene(10_000, 700), rounds: 9, targets: { recipe: 10 } },
  {
    ...pointScene(1_000_000, 10),
    rounds: 3,
    // With fewer rounds before them, deck.gl's are four times as slow.
    warmUp: 2,
    // Software WebGL takes seconds to draw each of these frames.
    engines: ENGINES.slice(-1),
    targets: { deckAccessor: 1.5 },
  },
];

/** With no slow peer to wait for, there is time for the rounds that a small difference needs. */
const MORE_ROUNDS = 3;

/** A row for each chosen scene and engine, and for each peer that `compare` gives. */
async function rowsOf(quick, moreRounds, compare) {
  const rows = [];
  for (const {
    rounds,
    warmUp = 4,
    engines = ENGINES,
    targets,
    ...scene
  } of chosen(SCENES)) {
    for (const engine of engines) {
      const options = quick
        ? { rounds: 3, warmUp: 2 }
        : { rounds: rounds * moreRounds, warmUp };
      const measure = (names, side) =>
        withScene(
          engine,
          scene,
          (run) => run('repaint', names, options),
          'repaint-page.mjs',
          side,
        );
      const timesOf = (samples) => samples.map(({ shown }) => shown);
      for (const { ours, theirs, ...row } of await compare(measure, targets))
        rows.push({
          ...row,
          work: `${nameOf(scene)}, ${engine}`,
          ours: timesOf(ours),
          theirs: timesOf(theirs),
          unit: 'ms',
        });
    }
  }
  return rows;
}

export default ({ quick }) =>
  rowsOf(quick, 1, async (measure, targets) => {
    const samples = await measure(['ours', ...Object.keys(targets)]);
    return Object.entries(targets).map(([peer, target]) => ({
      peer: PEERS[peer],
      ours: samples.ours,
      theirs: samples[peer],
      target,
    }));
  });

export const against = (commit, { quick }) =>
  rowsOf(quick, MORE_ROUNDS, async (measure) => {
    const [{ ours }, { ours: theirs }] = await takeTurns(commit, (side) =>
      measure(['ours'], side),
    );
    return [{ ...checkAnswers({ ours, theirs }), peer: commit.ref, target: 1 }];
  });
