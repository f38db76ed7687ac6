// The features of each scene, in pixels from the centre of the screen. A feature is
// a list of polygons or a point, and a probe is a pixel that shows one feature alone.
import { readFileSync } from 'node:fs';
import { feature } from 'topojson-client';
import { root } from '../lib/browser.mjs';
import { PAN, SCREEN } from './scene.mjs';

const PROBES = 50;
const CLEARANCE = 8;

// The map's own query also counts a circle whose rim alone is on the screen.
// With none so near an edge, every way must give the same answers.
const EDGES_X = [0, PAN].flatMap((shift) => [
  shift - SCREEN.width / 2,
  shift + SCREEN.width / 2,
]);
const EDGES_Y = [-SCREEN.height / 2, SCREEN.height / 2];

/** Scattered over the screen and beyond it. The first few stand alone on a line, as probes. */
function points(count, random) {
  const place = (reach, edges) => {
    const pixel = (random() * 2 - 1) * reach;
    return edges.some((edge) => Math.abs(pixel - edge) < CLEARANCE)
      ? place(reach, edges)
      : pixel;
  };
  const line = 100.5;
  return Array.from({ length: count }, (_, row) => {
    const probe = row < PROBES ? [row * 10 - 244.5, line] : undefined;
    return {
      probe,
      point: probe ?? [place(470, EDGES_X), place(320, [...EDGES_Y, line])],
    };
  });
}

/** Squares of two pixels, side by side. */
function polygons(count) {
  const columns = 390;
  return Array.from({ length: count }, (_, row) => {
    const [x, y] = [
      (row % columns) * 2 - 390,
      Math.floor(row / columns) * 2 - 260,
    ];
    const ring = [
      [x, y],
      [x + 2, y],
      [x + 2, y + 2],
      [x, y + 2],
      [x, y],
    ];
    return {
      polygons: [[ring]],
      probe: row % 97 === 0 ? [x + 0.5, y + 0.5] : undefined,
    };
  });
}

/** The counties of the United States, as us-atlas projects them. */
function counties() {
  const atlas = JSON.parse(
    readFileSync(`${root}node_modules/us-atlas/counties-albers-10m.json`),
  );
  return feature(atlas, atlas.objects.counties)
    .features.filter(({ geometry }) => geometry)
    .map(({ geometry: { type, coordinates } }) => {
      const polygons = (type === 'Polygon' ? [coordinates] : coordinates).map(
        (rings) =>
          rings.map((ring) =>
            ring.map(([x, y]) => [(x - 450) * 0.75, (y - 305) * 0.75]),
          ),
      );
      return {
        polygons,
        probe:
          polygons.flat().length === 1
            ? pixelInside(polygons[0][0])
            : undefined,
      };
    });
}

function pixelInside(ring) {
  const [x, y] = [0, 1].map(
    (axis) =>
      Math.floor(
        ring.reduce((sum, point) => sum + point[axis], 0) / ring.length,
      ) + 0.5,
  );
  const encloses = (px, py) =>
    ring.slice(1).filter(([bx, by], i) => {
      const [ax, ay] = ring[i];
      return (
        ay > py !== by > py && px < ax + ((py - ay) / (by - ay)) * (bx - ax)
      );
    }).length %
      2 ===
    1;
  const around = [-2, 0, 2];
  return around.every((dx) => around.every((dy) => encloses(x + dx, y + dy)))
    ? [x, y]
    : undefined;
}

export const SHAPES = { points, polygons, counties };
