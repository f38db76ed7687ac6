/** Makes an element. Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** A list of names and their values. */
export const facts = (
  className: string,
  entries: [string, string][],
): HTMLElement =>
  element(
    'dl',
    className,
    ...entries.map(([name, value]) =>
      element('div', '', element('dt', '', name), element('dd', '', value)),
    ),
  );

const LARGE = new Intl.NumberFormat(undefined, { maximumFractionDigits: 0 });
const SMALL = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 4 });

/** A number short enough to compare at a glance. */
export function rounded(value: number | null | undefined): string {
  if (value === null || value === undefined) return '–';
  return (Math.abs(value) >= 1000 ? LARGE : SMALL).format(value);
}

/** A value as it was packed. */
export function exact(value: unknown): string {
  if (typeof value === 'number') {
    return value.toLocaleString(undefined, { maximumFractionDigits: 20 });
  }
  if (value === null || value === undefined) return 'No data';
  return typeof value === 'string' ? value : JSON.stringify(value);
}
