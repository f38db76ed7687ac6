import type { Member } from '../../files/zip';
import { bytesOf } from './xml';

/** A merged cell's first column, from 0, and its last row, from 1. */
interface Merge {
  column: number;
  lastRow: number;
}

/** What must be known of a sheet before its rows, though the file has it after them. */
export interface Outline {
  /** The cells that are merged over several rows, by their first row. */
  merges: Map<number, Merge[]>;
  /** Whether any formula has a result other than 0. */
  hasResults: boolean;
}

const MERGE = /mergeCell\s[^<>]*?ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)["']/g;
const RESULT =
  /<(\/(\w+:)?f|(\w+:)?f\s[^<>]*\/)>\s*<(\w+:)?v>(?!0?(\.0*)?<)[^<]+</;
/** More than either of those is long, for one that lies across two chunks. */
const OVERLAP = 500;

/** `C7` is in column 2. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) {
    column = column * 26 + reference.charCodeAt(i) - 64;
  }
  return column - 1;
}

/** Searches the sheet as text, since parsing it once more would double the time. */
export async function readOutline(
  path: string,
  member: Member,
  seeksResults: boolean,
): Promise<Outline> {
  const outline: Outline = { merges: new Map(), hasResults: false };
  const decoder = new TextDecoder();
  let text = '';
  for await (const chunk of await bytesOf(path, member)) {
    const before = text.slice(-OVERLAP);
    text = before + decoder.decode(chunk, { stream: true });
    outline.hasResults ||=
      seeksResults && /f[\s>]/.test(text) && RESULT.test(text);
    if (!text.includes('mergeCell')) continue;
    for (const match of text.matchAll(MERGE)) {
      const [whole, letters, first, last] = match;
      const [row, lastRow] = [Number(first), Number(last)];
      const isNew = match.index + whole.length > before.length;
      if (!isNew || lastRow <= row) continue;
      if (!outline.merges.has(row)) outline.merges.set(row, []);
      outline.merges.get(row)!.push({ column: columnOf(letters!), lastRow });
    }
  }
  return outline;
}
