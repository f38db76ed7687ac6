/** Headers that hold a level, the more specific first. */
const WIDE_HEADERS = [
  String.raw`^(?<year>(?:19|20)\d\d)$`,
  String.raw`^(?<date>\d{4}-\d\d-\d\d)$`,
  String.raw`^(?<date>\d+[/.-]\d+[/.-]\d+)$`,
  String.raw`^(?<period>\d{4}[ -]?[QHMWS-]\d\d?)$`,
  String.raw`^(?<kpi>\D+?)[_ ]?(?<year>\d{4})$`,
  String.raw`^(?<kpi>.+) (?<year>(?:19|20)\d\d)$`,
  String.raw`^(?<kpi>.+) (?<date>\d+[/.-]\d+[/.-]\d+)$`,
  String.raw`^(?<year>(?:19|20)\d\d)[_ ](?<kpi>\D.*)$`,
];
const MOST_LISTED = 12;

function widePattern(names: readonly string[]): string | undefined {
  return WIDE_HEADERS.find((source) => {
    const form = new RegExp(source);
    const groups = names
      .map((name) => form.exec(name)?.groups)
      .filter((each) => each !== undefined);
    const periods = groups.map(
      ({ year, date, period }) => year ?? date ?? period,
    );
    return (
      groups.every(({ year = '2000' }) => /^(19|20)/.test(year)) &&
      new Set(periods).size > 1 &&
      new Set(groups.map((each) => Object.values(each).join())).size ===
        groups.length &&
      groups.length > names.length / 2
    );
  });
}

/** One pattern for many columns, if their names start alike and no other column's does. */
function prefixPattern(
  names: readonly string[],
  others: readonly string[],
): string | undefined {
  const prefix = /^[A-Za-z\d]+_/.exec(names[0] ?? '')?.[0];
  if (!prefix || names.length <= MOST_LISTED) return undefined;
  const starts = (name: string): boolean => name.startsWith(prefix);
  return new Set(names).size === names.length &&
    names.every(starts) &&
    !others.some(starts)
    ? `^(?<kpi>${prefix}.+)$`
    : undefined;
}

/** A pattern for `--columns`, if the headers of the amounts hold periods or are too many to list. */
export function patternFor(
  amounts: readonly string[],
  empty: readonly string[],
  others: readonly string[],
): RegExp | undefined {
  const source =
    widePattern([...amounts, ...empty.filter(Boolean)]) ??
    prefixPattern(amounts, others);
  return source ? new RegExp(source) : undefined;
}
