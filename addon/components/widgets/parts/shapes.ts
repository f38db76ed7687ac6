export type Pixel = [x: number, y: number];
export type Tool = 'box' | 'circle' | 'free';

/** So few that an area fits in a URL. */
const MOST_POINTS = 120;

/** The ring that the pointer's path makes. A box takes only its ends. */
export function ringOf(
  tool: 'box' | 'free',
  path: readonly Pixel[],
): readonly Pixel[] {
  if (tool === 'free') return path;
  const [[x0, y0], [x1, y1]] = [path[0]!, path.at(-1)!];
  return [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ];
}

/** Whether a ring is more than a click or a stroke. */
export function hasArea(ring: readonly Pixel[]): boolean {
  return (
    ring.reduce(
      (sum, point, i) => sum + triangle(ring[0]!, ring.at(i - 1)!, point),
      0,
    ) > 16
  );
}

/** Drops the corners that add the least area, one at a time (Visvalingam). */
export function simplified(ring: readonly Pixel[]): Pixel[] {
  const kept = [...ring];
  while (kept.length > MOST_POINTS) {
    const areas = kept.map((point, i) =>
      triangle(kept.at(i - 1)!, point, kept[(i + 1) % kept.length]!),
    );
    kept.splice(areas.indexOf(Math.min(...areas)), 1);
  }
  return kept;
}

const triangle = ([ax, ay]: Pixel, [bx, by]: Pixel, [cx, cy]: Pixel): number =>
  Math.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
