import type { Attributes } from './xml';

/** A cell's text, and the raised footnote mark that was taken off it. */
export interface CellText {
  text: string;
  footnote?: string;
}

const ORDINAL = /^(st|nd|rd|th|er|re|ème)$/;

const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );

/** Gathers the runs of one text, without the pronunciation that Japanese ones carry. */
export class RichText {
  private whole = '';
  private level = '';
  private raised = '';
  private isPhonetic = false;
  private isRaised = false;

  open(name: string, attributes: Attributes): void {
    if (name === 'rPh') this.isPhonetic = true;
    else if (name === 'vertAlign')
      this.isRaised = attributes['val'] === 'superscript';
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    else if (name === 'r') this.isRaised = false;
    else if (name === 't' && !this.isPhonetic) {
      this.whole += text;
      if (this.isRaised) this.raised += text;
      else this.level += text;
    }
  }

  take(): CellText {
    const { whole, level } = this;
    const footnote = this.raised.trim();
    this.whole = this.level = this.raised = '';
    // A raised 2 would turn 418 into 4182, while it belongs to "km2".
    const isFootnote =
      footnote && !ORDINAL.test(footnote) && /^\P{L}+$|\d\s*$/u.test(level);
    return isFootnote
      ? { text: unescaped(level), footnote }
      : { text: unescaped(whole) };
  }
}
