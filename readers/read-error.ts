import type { ReadChoices, ReadResult } from './read-types';

/** What was learnt of a file before it was refused. */
export type Findings = Pick<ReadResult, 'columns' | 'sheets' | 'options'>;

/** A file that `readTable` cannot read, or not with these options. */
export class ReadError extends Error {
  override name = 'ReadError';
  /** What the file has, as far as it was read, so that a visitor can choose again. */
  readonly columns: string[];
  readonly sheets: string[];
  readonly options: ReadChoices;

  /** `option` is the one that settles it, if one does. */
  constructor(
    readonly code: string,
    message: string,
    readonly option: keyof ReadChoices | undefined,
    findings: Findings,
  ) {
    super(message);
    this.columns = findings.columns;
    this.sheets = findings.sheets;
    this.options = findings.options;
  }
}
