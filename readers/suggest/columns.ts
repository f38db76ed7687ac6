import { isTimeLevel } from '../../addon/model/time-level';
import type { Sample } from '../join/sample';
import { Notes } from '../messages';
import { NumberReader, type NumberOptions } from '../numbers/reader';
import { annotated, isMissingMark } from '../numbers/spellings';

/** What one column of a sample seems to hold. */
export interface Column {
  index: number;
  /** What a flag can call it. */
  name: string;
  header: string;
  kind: 'empty' | 'amounts' | 'codes' | 'times' | 'words';
  /** Its different cells. */
  members: string[];
  isFilled: boolean;
  /** Words among its amounts, such as `Suppressed`. */
  marks: string[];
}

const CODE_NAME =
  /(^|[\W_]|geo|object)id$|^fid$|code|c[oó]digo|コード|fips|fp$|name|^zip|^(lat|lon|lng|long|latitude|longitude)$/i;
/** These name a code only over whole numbers. */
const NUMBERED_NAME =
  /^(state|county|tract|region|division|district|ward|zone|sumlev|order|invoice|row|nr|no\.?|plz|ags|index|#|unnamed: \d+)$/i;
const WITHHELD =
  /suppress|unreliable|withheld|confiden|missing|unknown|^not? /i;
const MOST_MARKS = 12;

export const isTotal = (member: string): boolean =>
  /^((sub-?|grand )?totals?|all|both|sum|insgesamt|gesamt|ensemble|todos|todas|totaal|totale)\b/i.test(
    member,
  );

export const isWhole = ({ members }: Pick<Column, 'members'>): boolean =>
  members.every((member) => /^(-?\d+(\+|\.0)?)?$/.test(member));

/** The words that stand for a missing amount, or `undefined` if the column is not one of amounts. */
function marksAmong(
  counts: ReadonlyMap<string, number>,
  reader: NumberReader,
): string[] | undefined {
  const words = [];
  let [numbers, cells, hasExact] = [0, 0, false];
  for (const [cell, count] of counts) {
    if (isMissingMark(cell)) continue;
    cells += count;
    if (reader.read(annotated(cell)?.number ?? cell, 0) !== undefined) {
      numbers += count;
      // The Census Bureau has columns of remarks, which hold only bounds.
      hasExact ||= !/^[<>]|[+-]$/.test(cell);
    } else if (words.push(cell) > MOST_MARKS || isTotal(cell)) return undefined;
  }
  const areMarks =
    numbers > 0.9 * cells ||
    words.every((word) => WITHHELD.test(word)) ||
    (numbers >= cells / 2 && words.length < 3 && !/\d/.test(words.join()));
  return hasExact && areMarks ? words : undefined;
}

export function describe(
  { table, names, rows }: Sample,
  index: number,
  options: NumberOptions,
): Column {
  const counts = new Map<string, number>();
  for (const { [index]: cell = '' } of rows)
    counts.set(cell, (counts.get(cell) ?? 0) + 1);
  const header = table.columns[index]!;
  const members = [...counts.keys()].filter(Boolean);
  const marks = marksAmong(
    counts,
    new NumberReader(table, options, new Notes()),
  );

  const kindOf = (): Column['kind'] => {
    if (members.every(isMissingMark)) return 'empty';
    // Under the header `2019`, numbers near 2,000 are amounts.
    const mayBeTimes =
      !marks || (isWhole({ members }) && !/\d{4}/.test(header));
    const periods = members
      .filter((member) => !isTotal(member))
      // pandas writes years so, once a column has a gap.
      .map((member) => member.replace(/\.0$/, ''));
    if (mayBeTimes && isTimeLevel(header, periods)) return 'times';
    if (!marks) return 'words';
    const isNumbered = NUMBERED_NAME.test(header) || (index === 0 && !header);
    const isCode =
      CODE_NAME.test(header) ||
      members.some((member) => /^0\d/.test(member)) ||
      (isNumbered && isWhole({ members }));
    return isCode ? 'codes' : 'amounts';
  };
  return {
    index,
    name: names[index]!,
    header,
    kind: kindOf(),
    members,
    isFilled: !counts.has(''),
    marks: marks ?? [],
  };
}
