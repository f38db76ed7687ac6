/** A mistake in the user's input. Its message is one line that gives the cause and the fix. */
export class InputError extends Error {}

/** A file that cannot be read as it is, or not with these options. */
export class ReadError extends InputError {
  override name = 'ReadError';

  /** The option that settles it, if one does. */
  readonly option?: string;

  constructor(
    readonly code: string,
    message: string,
    option = optionIn(message),
  ) {
    super(message);
    this.option = option;
  }
}

/** A flag, or else users' text in which one is not to be looked for. */
const FLAG = /"(?:[^"\\]|\\.)*"|(?<![\w'-])--([a-z]+(?:-[a-z]+)?)=?/g;

const camelCase = (flag: string): string =>
  flag.replace(/-(.)/, (_, letter: string) => letter.toUpperCase());

/** The first flag that a message names, in camel case. */
export function optionIn(message: string): string | undefined {
  const name = [...message.matchAll(FLAG)].find(([, flag]) => flag)?.[1];
  return name && camelCase(name);
}

/** A message for a program's user, with options in place of flags. */
export const withOptions = (message: string): string =>
  message
    .replace(/^the /, 'The ')
    .replace(FLAG, (text, flag?: string) =>
      flag ? `\`${camelCase(flag)}\`${text.endsWith('=') ? ' ' : ''}` : text,
    );

/** What was decided on the user's behalf. Each sentence is kept once, since a file may be read twice. */
export class Notes {
  /** The code of each sentence. */
  readonly codes = new Map<string, string>();

  add(code: string, message: string): void {
    this.codes.set(message, code);
  }

  addAll({ codes }: Notes): void {
    for (const [message, code] of codes) this.add(code, message);
  }

  [Symbol.iterator](): Iterator<string> {
    return this.codes.keys();
  }
}

const LONGEST_QUOTE = 60;

/** Users' text for a message: quoted, short, and with no control characters. */
export function quote(text: string | number): string {
  const whole = String(text);
  return JSON.stringify(
    whole.length > LONGEST_QUOTE ? `${whole.slice(0, LONGEST_QUOTE)}…` : whole,
  );
}

export function quoteAll(texts: readonly string[], most = 30): string {
  const shown = texts.slice(0, most).map(quote).join(', ');
  return texts.length > most ? `${shown}, …` : shown || 'none';
}

/** Only Windows' shells leave a bare backslash alone. */
const BARE_WORD =
  globalThis.process?.platform === 'win32'
    ? /^[\w./:+=,\\-]+$/
    : /^[\w./:+=,-]+$/;

/** Text as it can be pasted into a shell. */
export const shellWord = (text: string): string =>
  BARE_WORD.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

/** A flag with its value, or its list of values, as it can be pasted. */
export function flag(name: string, value: string | readonly string[]): string {
  const text =
    typeof value === 'string'
      ? value
      : value.map((item) => item.replaceAll(',', '\\,')).join();
  return `--${name}${text.startsWith('-') ? '=' : ' '}${shellWord(text)}`;
}

/** `1,200 rows` */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function byteSize(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  if (bytes < 1e6) return `${Math.round(bytes / 1e3)} kB`;
  if (bytes < 1e9) return `${(bytes / 1e6).toFixed(1)} MB`;
  return `${(bytes / 1e9).toFixed(1)} GB`;
}

/** Counts things of a kind, and remembers the first few. */
export class Tally {
  count = 0;
  private readonly examples = new Set<string>();

  add(example: string): void {
    this.count++;
    if (this.examples.size < 6) this.examples.add(example);
  }

  toString(): string {
    return quoteAll([...this.examples], 5);
  }
}
