// csv-parse needs Node's buffers, and is several times as slow. A test holds this to its results.

const QUOTE = 34;
const LINE_FEED = 10;
const RETURN = 13;

const isSpace = (code: number): boolean =>
  (code <= 32 || code >= 160) && /\s/.test(String.fromCharCode(code));

/** V8 keeps a whole text in memory for as long as any slice of 13 characters or more is. */
const detached = (cell: string): string =>
  cell.length < 13 ? cell : ` ${cell}`.slice(1);

/**
 * Splits delimited text into records. Spaces before a cell are dropped, and a
 * quote that neither opens nor closes a cell is part of it.
 */
export class RecordReader {
  /** The start of a record whose end has yet to come. */
  unread = '';
  private readonly delimiter: number;

  /** `line` is the one on which the next record starts. */
  constructor(
    delimiter: string,
    public line = 1,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** The records that end in this part of the text. */
  *read(
    part: string,
    isLast: boolean,
  ): Generator<{ cells: string[]; line: number }> {
    const text = this.unread + part;
    let at = 0;
    while (at < text.length) {
      const { line } = this;
      const cells: string[] = [];
      const end = this.readRecord(text, at, cells);
      // What follows may add to the last cell, or be the second half of a line break.
      if (end < 0 || (end >= text.length - 1 && !isLast)) {
        this.line = line;
        break;
      }
      const isPair =
        text.charCodeAt(end) === RETURN &&
        text.charCodeAt(end + 1) === LINE_FEED;
      at = end + (isPair ? 2 : 1);
      this.line++;
      yield { cells, line };
    }
    this.unread = text.slice(at);
  }

  /** Returns where the record ends, or -1 if a quote is still open. */
  private readRecord(text: string, at: number, cells: string[]): number {
    for (; ; at++) {
      while (!this.endsCell(text, at) && isSpace(text.charCodeAt(at))) at++;
      let quoted = '';
      if (text.charCodeAt(at) === QUOTE) {
        let close = text.indexOf('"', at + 1);
        while (close >= 0 && text.charCodeAt(close + 1) === QUOTE)
          close = text.indexOf('"', close + 2);
        if (close < 0) return -1;
        quoted = text.slice(at + 1, close);
        if (quoted.includes('"')) quoted = quoted.replaceAll('""', '"');
        if (quoted.includes('\n')) this.line += quoted.split('\n').length - 1;
        at = close + 1;
        if (!this.endsCell(text, at)) quoted = `"${quoted}"`;
      }
      const start = at;
      while (!this.endsCell(text, at)) at++;
      cells.push(detached(quoted + text.slice(start, at)));
      if (text.charCodeAt(at) !== this.delimiter) return at;
    }
  }

  private endsCell(text: string, at: number): boolean {
    if (at >= text.length) return true;
    const code = text.charCodeAt(at);
    return code === this.delimiter || code === LINE_FEED || code === RETURN;
  }
}
