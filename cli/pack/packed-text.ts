import type { Cube } from '../../readers/cube/cube';

/** Each shape's comma-separated values, if it has a row. */
export function packedText({ columns, hasRow }: Cube): (Buffer | undefined)[] {
  const texts = new Array<string>(columns.length);
  return Array.from(hasRow, (isPresent, shape) => {
    if (!isPresent) return undefined;
    for (let cell = 0; cell < columns.length; cell++) {
      const value = columns[cell]?.[shape] ?? NaN;
      texts[cell] = Number.isNaN(value) ? '' : `${value}`;
    }
    return Buffer.from(texts.join(), 'latin1');
  });
}
