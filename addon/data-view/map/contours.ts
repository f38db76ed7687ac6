type Node = [column: number, row: number];

export interface Grid {
  /** How many cells of each side are searched for a contour. */
  cells: number;
  /** How many steps a contour takes to cross one of them. */
  steps: number;
}

/**
 * The rings round all parts of the unit square where `valueAt` is positive, by
 * marching squares. It reads the fine grid only along a contour that the coarse one has met.
 */
export function contoursOf(
  valueAt: (u: number, v: number) => number,
  { cells, steps }: Grid,
): [u: number, v: number][][] {
  const size = cells * steps;
  const indexOf = ([column, row]: Node): number => row * (size + 1) + column;
  const values = new Map<number, number>();
  const read = (node: Node): number => {
    // The border is outside, so that every ring closes.
    if (node.some((at) => at === 0 || at === size)) return -1;
    if (!values.has(indexOf(node)))
      values.set(indexOf(node), valueAt(node[0] / size, node[1] / size));
    return values.get(indexOf(node))!;
  };
  const isIn = (node: Node): boolean => read(node) > 0;

  const crossed = new Set<string>();
  const trace = (inner: Node, outer: Node): [number, number][] => {
    const ring: [number, number][] = [];
    while (!crossed.has(String([inner, outer]))) {
      crossed.add(String([inner, outer]));
      const [dx, dy] = [outer[0] - inner[0], outer[1] - inner[1]];
      const share = read(inner) / (read(inner) - read(outer));
      ring.push([
        (inner[0] + dx * share) / size,
        (inner[1] + dy * share) / size,
      ]);

      const nextInner: Node = [inner[0] - dy, inner[1] + dx];
      const nextOuter: Node = [outer[0] - dy, outer[1] + dx];
      if (!isIn(nextInner)) outer = nextInner;
      else if (isIn(nextOuter)) inner = nextOuter;
      else [inner, outer] = [nextInner, nextOuter];
    }
    return ring;
  };

  const rings: [number, number][][] = [];
  for (let row = steps; row < size; row += steps) {
    for (let start = 0; start < size; start += steps) {
      if (isIn([start, row]) === isIn([start + steps, row])) continue;
      for (let column = start; column < start + steps; column++) {
        const [a, b]: [Node, Node] = [
          [column, row],
          [column + 1, row],
        ];
        if (isIn(a) !== isIn(b))
          rings.push(isIn(a) ? trace(a, b) : trace(b, a));
      }
    }
  }
  return rings.filter((ring) => ring.length > 0);
}
