import { Notes, ReadError } from '../../../readers/messages';
import { topZoomFor } from '../../tiles/top-zoom';
import { gather } from '../gather';
import { checkOptions, type Flags } from '../options';

/** A command that has worked on a sample of the files. */
export interface Trial {
  flags: Flags;
  notes: Notes;
  /** What must be so for it to be right, where another is as likely. */
  condition?: string;
}

/** The ways to settle what a file leaves open. */
const FORKS: Record<string, [condition: string, flags: Partial<Flags>][]> = {
  decimal: [
    ['a point marks decimals, and a comma thousands', { decimal: '.' }],
    ['a comma marks decimals, and a point thousands', { decimal: ',' }],
  ],
  dates: [
    ['the day comes before the month', { dates: 'dmy' }],
    ['the month comes before the day', { dates: 'mdy' }],
  ],
};

/** Tries these flags, and both ways where the files are ambiguous. Throws if they cannot work. */
export async function tryOut(
  flags: Flags,
  condition?: string,
): Promise<Trial[]> {
  const notes = new Notes();
  try {
    const { shapes } = await gather(
      { ...(await checkOptions(flags)), isTrial: true },
      notes,
    );
    const maxzoom = Math.max(flags.minzoom, topZoomFor(shapes));
    return [{ flags: { ...flags, maxzoom }, notes, condition }];
  } catch (error) {
    const option =
      error instanceof ReadError &&
      /ambiguous/.test(error.code + error.message) &&
      error.option;
    const forks = option && !flags[option as keyof Flags] && FORKS[option];
    if (!forks) throw error;
    const trials = [];
    for (const [also, more] of forks)
      trials.push(
        ...(await tryOut(
          { ...flags, ...more },
          condition ? `${condition}, and ${also}` : also,
        )),
      );
    return trials;
  }
}
