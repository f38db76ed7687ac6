import type { Answer, Question } from './protocol';

/** A promise that waits for the view: for an answer, or with no question for it to settle. */
export interface Errand {
  question?: Question;
  resolve(value?: unknown): void;
  reject(error: Error): void;
  promise: Promise<unknown>;
}

/** Rejects what waited on a view that has ended. */
export class ViewDestroyedError extends Error {
  override name = 'ViewDestroyedError';
}

/** The promises that a view has yet to keep. */
export class Errands {
  private readonly open = new Set<Errand>();
  private isClosed = false;

  get pending(): Errand[] {
    return [...this.open];
  }

  add(question?: Question): Promise<unknown> {
    const errand = { question } as Errand;
    errand.promise = new Promise((resolve, reject) =>
      Object.assign(errand, { resolve, reject }),
    );
    this.open.add(errand);
    if (this.isClosed) this.close();
    return errand.promise;
  }

  finish(errand: Errand, answer: Answer = { value: undefined }): void {
    this.open.delete(errand);
    if ('error' in answer) errand.reject(new Error(answer.error));
    else errand.resolve(answer.value);
  }

  fail(errand: Errand, error: Error): void {
    this.open.delete(errand);
    errand.reject(error);
  }

  /** A deliberate end is no unhandled rejection. */
  close(): void {
    this.isClosed = true;
    for (const errand of this.open) {
      errand.promise.catch(() => {});
      this.fail(errand, new ViewDestroyedError('The view was destroyed.'));
    }
  }
}
