// A new KPI, filter, paint and histogram, from the call to the end of the frame that shows them.
import { chosen, ENGINES, withScene } from './data-view/harness.mjs';
import { nameOf, pointScene } from './data-view/scene.mjs';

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

export default async function ({ quick }) {
  const rows = [];
  for (const {
    rounds,
    warmUp = 4,
    engines = ENGINES,
    targets,
    ...scene
  } of chosen(SCENES)) {
    for (const engine of engines) {
      const names = ['ours', ...Object.keys(targets)];
      const options = quick ? { rounds: 3, warmUp: 2 } : { rounds, warmUp };
      const samples = await withScene(
        engine,
        scene,
        (run) => run('repaint', names, options),
        'repaint-page.mjs',
      );
      const timesOf = (name) => samples[name].map(({ shown }) => shown);
      for (const [peer, target] of Object.entries(targets))
        rows.push({
          work: `${nameOf(scene)}, ${engine}`,
          peer: PEERS[peer],
          ours: timesOf('ours'),
          theirs: timesOf(peer),
          unit: 'ms',
          target,
        });
    }
  }
  return rows;
}
