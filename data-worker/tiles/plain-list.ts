// Nearly every packed string is a plain list: decimals, `null`s and commas.
// Checking that, and counting them, is far quicker than reading the numbers.

enum Kind {
  Other,
  Digit,
  Comma,
  Minus,
  Point,
  Space,
  N,
  U,
  L,
  Count,
}

/** What the current value has shown so far. */
enum State {
  Unusual,
  Nothing,
  Space,
  Minus,
  Whole,
  Point,
  Fraction,
  N,
  Nu,
  Nul,
  Null,
  Count,
}

enum Size {
  Pairs = Kind.Count * Kind.Count,
  Quads = Pairs * Pairs,
  /** In bytes. A value that fills a block is unusual, so a plain one is finite. */
  Block = 64,
  BlockBits = 6,
}

type Moves = Partial<Record<Kind, State>>;

const START: Moves = {
  [Kind.Digit]: State.Whole,
  [Kind.Minus]: State.Minus,
  [Kind.N]: State.N,
};
const END: Moves = { [Kind.Comma]: State.Nothing };

const GRAMMAR: Partial<Record<State, Moves>> = {
  [State.Nothing]: { ...START, ...END, [Kind.Space]: State.Space },
  [State.Space]: START,
  [State.Minus]: { [Kind.Digit]: State.Whole },
  [State.Whole]: {
    ...END,
    [Kind.Digit]: State.Whole,
    [Kind.Point]: State.Point,
  },
  [State.Point]: { [Kind.Digit]: State.Fraction },
  [State.Fraction]: { ...END, [Kind.Digit]: State.Fraction },
  [State.N]: { [Kind.U]: State.Nu },
  [State.Nu]: { [Kind.L]: State.Nul },
  [State.Nul]: { [Kind.L]: State.Null },
  [State.Null]: END,
};

const SPELLINGS = ['', '0123456789', ',', '-', '.', ' ', 'n', 'u', 'l'];
const COMMA = 0x2c;

const KIND_OF_BYTE = new Uint8Array(1 << 8);
const KINDS_OF_PAIR = new Uint8Array(1 << 16);
/** By state and kind: the next state. */
const AFTER_BYTE = new Uint8Array(State.Count * Kind.Count);
/** By state and four kinds: where the next state's entries start, above three bits that count the commas. */
const AFTER_QUAD = new Uint32Array(State.Count * Size.Quads);

function fillTables(): void {
  const bytes = SPELLINGS.flatMap((letters, kind) =>
    [...letters].map((letter) => [letter.charCodeAt(0), kind] as const),
  );
  for (const [first, firstKind] of bytes) {
    KIND_OF_BYTE[first] = firstKind;
    for (const [second, secondKind] of bytes)
      KINDS_OF_PAIR[first | (second << 8)] =
        firstKind * Kind.Count + secondKind;
  }

  const walk = (
    state: State,
    at: number,
    commas: number,
    left: number,
  ): void => {
    if (left === 0) AFTER_QUAD[at] = ((state * Size.Quads) << 3) | commas;
    else
      for (const [key, next] of Object.entries(GRAMMAR[state] ?? {})) {
        const kind: Kind = Number(key);
        AFTER_BYTE[state * Kind.Count + kind] = next;
        const isComma = Number(kind === Kind.Comma);
        walk(next, at * Kind.Count + kind, commas + isComma, left - 1);
      }
  };
  for (let state = State.Nothing; state < State.Count; state++)
    walk(state, state, 0, 4);
}
fillTables();

/** Finds values in the plain lists of one tile, each given by its first byte and end, without brackets. */
export class PlainLists {
  private readonly view: DataView;
  /** By where a block of a list ends: the list's commas up to there. */
  private readonly commasUpTo: Uint32Array;

  constructor(readonly bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.commasUpTo = new Uint32Array((bytes.length >>> Size.BlockBits) + 1);
  }

  /** How many values a list holds, or 0 if it is not plain. */
  count(start: number, end: number): number {
    const { bytes, view, commasUpTo } = this;
    const [kindsOfPair, afterQuad] = [KINDS_OF_PAIR, AFTER_QUAD];
    let at = start;
    let commas = 0;
    let entries = State.Nothing * Size.Quads;

    while (at + 4 <= end) {
      const blockEnd = at + Size.Block;
      const before = commas;
      for (const last = Math.min(blockEnd, end) - 4; at <= last; at += 4) {
        const quad = view.getInt32(at, true);
        const kinds =
          kindsOfPair[quad & 0xffff]! * Size.Pairs + kindsOfPair[quad >>> 16]!;
        const entry = afterQuad[entries + kinds]!;
        entries = entry >> 3;
        commas += entry & 7;
      }
      if (at < blockEnd) break;
      if (commas === before) return 0;
      commasUpTo[at >>> Size.BlockBits] = commas;
    }

    let state = entries / Size.Quads;
    for (; at < end; at++) {
      state = AFTER_BYTE[state * Kind.Count + KIND_OF_BYTE[bytes[at]!]!]!;
      commas += Number(bytes[at] === COMMA);
    }
    return AFTER_BYTE[state * Kind.Count + Kind.Comma] ? commas + 1 : 0;
  }

  /** Where a value starts, in a list that was counted as `count` values. */
  find(start: number, end: number, count: number, index: number): number {
    const { bytes, commasUpTo } = this;
    const first = start >>> Size.BlockBits;
    const blocks = (end - start) >>> Size.BlockBits;
    let passed = Math.floor((blocks * index) / count);
    while (passed < blocks && commasUpTo[first + passed + 1]! < index) passed++;
    while (passed > 0 && commasUpTo[first + passed]! >= index) passed--;

    let at = start + passed * Size.Block;
    let commas = passed > 0 ? commasUpTo[first + passed]! : 0;
    while (commas < index) commas += Number(bytes[at++] === COMMA);
    return at;
  }
}
