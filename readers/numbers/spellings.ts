import { MISSING_MARKER } from '../../addon/model/missing-markers';

export type DecimalMark = '.' | ',';

/** An ambiguous number such as `1,234`, whose mark may separate thousands or decimals. */
export const TWO_WAYS = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

const SPELLINGS = [
  ['.', /^(\d*|[1-9]\d{0,2}([, '’]\d{2,3})*[, '’]\d{3})(\.\d*)?(e[+-]?\d+)?$/i],
  [',', /^(\d*|[1-9]\d{0,2}([. '’]\d{3})+)(,\d*)?(e[+-]?\d+)?$/i],
] as const;

/** What statistics offices write for a value that is withheld or unknown. */
const OFFICIAL_MARK =
  /^(\*+|[NXxFS/†‡]|\[[a-z]{1,3}\]|: ?[a-z]{0,3}(@[A-Z])?|#(spill|calc)!)$/;
/**
 * A footnote after a number: Eurostat's letters, one in brackets, or a star.
 * `k`, `m` and `bn` are left out, since they may multiply the number.
 */
const FOOTNOTE =
  /^(.*\d%?)(?: (?!bn$)([bcdefinprsuz]{1,3}(?:@[A-Z])?|E)| ?(\[[a-z]{1,3}\]|\([a-z]\)|\*+|[†‡]))$/;
/** `<5`, `≥ 10` or `250,000+` */
const BOUND = /^(?:[<>]=?|[≤≥]) ?(.+)$|^(.*\d)\+$/;

export const isMissingMark = (text: string): boolean =>
  MISSING_MARKER.test(text) || OFFICIAL_MARK.test(text);

/** The number in a bound, or before a footnote. */
export function annotated(
  text: string,
): { number: string; footnote?: string } | undefined {
  const [, number, letters, sign] = FOOTNOTE.exec(text) ?? [];
  if (number) return { number, footnote: letters ?? sign };
  const [, after, before] = BOUND.exec(text) ?? [];
  const bound = after ?? before;
  return bound ? { number: bound } : undefined;
}

/** The decimal marks under which these digits are a number. */
export const marksFitting = (digits: string): DecimalMark[] =>
  SPELLINGS.filter(([, form]) => form.test(digits)).map(([mark]) => mark);

export function valueOf(digits: string, mark: DecimalMark): number {
  const grouping = mark === '.' ? /[, '’]/g : /[. '’]/g;
  return Number(digits.replace(grouping, '').replace(',', '.'));
}

/** Takes off what is written around the digits: sign, brackets, currency, percent. */
export function undress(text: string): {
  sign: 1 | -1 | 'trailing';
  digits: string;
} {
  const bare = text
    .replace(/[！-～]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/^'| ?%(?=\)?$)| ?(\p{Sc}|\b(USD|EUR|GBP|CHF)\b) ?/gu, '');
  const [, leading, bracketed, trailing] =
    /^(?:- ?(.+)|\((.+)\)|(.+)-)$/.exec(bare) ?? [];
  const negative = leading ?? bracketed;
  if (negative) return { sign: -1, digits: negative };
  // In German, `5,-` is five with no cents.
  if (trailing && /\d[.,]$/.test(trailing)) {
    return { sign: 1, digits: trailing.slice(0, -1) };
  }
  if (trailing) return { sign: 'trailing', digits: trailing };
  return { sign: 1, digits: bare.replace(/^\+/, '') };
}
