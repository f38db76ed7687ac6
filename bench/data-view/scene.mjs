export const ZOOM = 3;
export const TILE_PIXELS = 512;
export const SCREEN = { width: 800, height: 560 };
/** In pixels: far enough to change what is in view, not so far as to need a tile. */
export const PAN = 60;

export const BREAKS = [0, 200, 400, 600, 800, 1000];
export const COLORS = ['#440154', '#3b528b', '#21918c', '#5ec962', '#fde725'];
export const BINS = Array.from({ length: 11 }, (_, i) => i * 100);

/** Each round has a KPI from another part of the cube, and a filter on a second one that keeps about 80%. */
export function choiceFor(round, kpis) {
  return {
    kpi: (round * 37 + kpis - 1) % kpis,
    filtered: (round * 11 + 3) % kpis,
    least: 150 + (round % 10) * 10,
  };
}

export const RADIUS = 2;

export const idOf = ({ textIds }, row) => (textIds ? `zone-${row}` : row + 1);

export function nameOf({ shape, features, kpis, textIds }) {
  const count = features.toLocaleString('en');
  return `${count} ${shape}${textIds ? ' with text ids' : ''} × ${kpis}`;
}

export const pointScene = (features, kpis) => ({
  shape: 'points',
  features,
  kpis,
});
