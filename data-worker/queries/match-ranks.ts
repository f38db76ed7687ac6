import { foldText } from '../../addon/model/text';

/** Text without its case and accents, in the forms that it is compared in. */
export interface Phrase {
  text: string;
  words: string[];
  /** Its words with a space before each, and with nothing between them. */
  spaced: string;
  joined: string;
}

/** The texts of one feature. */
export interface Named {
  name: Phrase;
  others: Phrase[];
  detail: Phrase;
}

export function phraseOf(given: string): Phrase {
  const text = foldText(given);
  const words = text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return { text, words, spaced: ` ${words.join(' ')}`, joined: words.join('') };
}

const starts = (word: string, { spaced }: Phrase): boolean =>
  spaced.includes(` ${word}`);

const isTypedWhole = (name: Phrase, sought: Phrase): boolean =>
  name.words.length > 0 &&
  name.words.every((word) => sought.words.includes(word));

/** The words that were typed and that start none of a feature's. */
const wordsLeft = ({ name, others, detail }: Named, sought: Phrase): string[] =>
  sought.words.filter(
    (word) => ![name, detail, ...others].some((own) => starts(word, own)),
  );

/** How well a feature matches, from 0 for the best, or `undefined`. */
export function rankOf(feature: Named, sought: Phrase): number | undefined {
  const { name, others } = feature;
  const { text, words, spaced, joined } = sought;
  if (name.text === text) return 0;
  if (!joined) return name.text.includes(text) ? 1 : undefined;
  if (name.joined === joined) return 1;
  if (name.spaced.startsWith(spaced)) return 2;
  if (name.spaced.includes(spaced)) return 3;
  if (others.some((own) => own.joined === joined)) return 4;
  if (others.some((own) => own.spaced.includes(spaced))) return 5;
  if (name.joined.startsWith(joined) || name.text.includes(text)) return 6;
  if (words.length > 1 && words.every((word) => starts(word, name))) return 7;
  const isBegun =
    words.length > 1 && [name, ...others].some((own) => starts(words[0]!, own));
  if (isBegun && wordsLeft(feature, sought).length === 0)
    return isTypedWhole(name, sought) ? 8 : 9;
  // A word may be typed without its apostrophe or hyphen.
  const isJoinedWord = (word: string, i: number): boolean =>
    joined.startsWith(word) && name.words.slice(i).join('').startsWith(joined);
  return name.words.some(isJoinedWord) ? 10 : undefined;
}

/** For a name that was typed with words that its feature lacks, as "County" may be: those words. */
export const surplusOf = (
  feature: Named,
  sought: Phrase,
): string[] | undefined =>
  isTypedWhole(feature.name, sought) ? wordsLeft(feature, sought) : undefined;
