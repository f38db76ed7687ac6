const MAX_FRAGMENTS = 2_000_000;
const MAX_CELLS = 500_000_000;

export class LimitError extends Error {}

export interface Size {
  fragments: number;
  cells: number;
}

/** Refuses data before there is memory to hold it. */
export function checkLimits({ fragments, cells }: Size): void {
  const refuse = (count: number, what: string, limit: number): never => {
    throw new LimitError(
      `The loaded tiles hold ${count.toLocaleString('en')} ${what}, and a view takes at most ${limit.toLocaleString('en')}. ` +
        'Give the layer a higher minzoom, or split the data over several sources.',
    );
  };
  if (fragments > MAX_FRAGMENTS) refuse(fragments, 'features', MAX_FRAGMENTS);
  if (cells > MAX_CELLS) refuse(cells, 'values', MAX_CELLS);
}
