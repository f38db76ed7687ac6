export type Pixel = [x: number, y: number];
export type Tool = 'box' | 'circle' | 'free';

/** So few that an area fits in a URL. */
const MOST_POINTS = 120;
const CIRCLE_POINTS = 64;

/** The ring that a tool makes of the pointer's path. A box and a circle take only its ends. */
export function ringOf(tool: Tool, path: readonly Pixel[]): readonly Pixel[] {
  if (tool === 'free' || path.length === 0) return path;
  const [[x0, y0], [x1, y1]] = [path[0]!, path.at(-1)!];
  if (tool === 'box')
    return [
      [x0, y0],
      [x1, y0],
      [x1, y1],
      [x0, y1],
    ];
  const radius = Math.hypot(x1 - x0, y1 - y0);
  return Array.from({ length: CIRCLE_POINTS }, (_, i) => {
    const angle = (2 * Math.PI * i) / CIRCLE_POINTS;
    return [x0 + radius * Math.cos(angle), y0 + radius * Math.sin(angle)];
  });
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
