// The usual way, all on the page: query the map, drop repeats, parse, loop, and paint with `match`.
import { draw, layerType, once } from '../map.mjs';
import { BINS, BREAKS, COLORS } from '../scene.mjs';

/** Resolves to the answer once the tiles have reloaded, so that the map's next frame shows it. */
export async function recipeUpdate(map, { kpi, filtered, least }) {
  const seen = new Set();
  const idsByClass = COLORS.map(() => []);
  const histogram = BINS.slice(1).map(() => 0);
  let count = 0;
  let sum = 0;

  for (const { id, properties } of map.queryRenderedFeatures({
    layers: ['layer'],
  })) {
    if (seen.has(id)) continue;
    seen.add(id);
    const cube = JSON.parse(properties.data);
    if (cube[filtered] < least) continue;
    const value = cube[kpi];
    count++;
    sum += value;
    histogram[Math.floor(value / BINS[1])]++;
    idsByClass[Math.floor(value / BREAKS[1])].push(id);
  }

  const branches = idsByClass.flatMap((ids, i) =>
    ids.length > 0 ? [ids, COLORS[i]] : [],
  );
  map.setPaintProperty('layer', `${layerType()}-color`, [
    'match',
    ['id'],
    ...branches,
    'transparent',
  ]);
  // The map starts to reload in its next frame.
  draw(map);
  while (!map.areTilesLoaded()) await once(map, 'sourcedata');
  return { count, sum, histogram };
}
