import type { Answer, NumberedQuery, QueryMessage } from '../../model/protocol';

/** A caller who waits for the answer to a query or, with no query, for the view to settle. */
export interface PendingRequest {
  query?: NumberedQuery;
  /** How many updates have ended without it, because a listener called a setter. */
  deferrals: number;
  /** Is called if the answer covers less than was asked for. */
  onPartial?: () => void;
  resolve(value?: unknown): void;
  reject(error: Error): void;
  promise: Promise<unknown>;
}

/** Rejects what waited on a view that has ended. */
export class ViewDestroyedError extends Error {
  override name = 'ViewDestroyedError';
}

/** The requests that a view has yet to answer. */
export class PendingRequests {
  private readonly open = new Set<PendingRequest>();
  private lastId = 0;
  private isClosed = false;

  get pending(): PendingRequest[] {
    return [...this.open];
  }

  add(message?: QueryMessage, onPartial?: () => void): Promise<unknown> {
    const query = message && { ...message, id: ++this.lastId };
    const request = { query, onPartial, deferrals: 0 } as PendingRequest;
    request.promise = new Promise((resolve, reject) =>
      Object.assign(request, { resolve, reject }),
    );
    this.open.add(request);
    if (this.isClosed) this.close();
    return request.promise;
  }

  finish(request: PendingRequest, answer: Answer = { value: undefined }): void {
    this.open.delete(request);
    if ('error' in answer) return request.reject(answer.error);
    if (answer.isPartial) request.onPartial?.();
    request.resolve(answer.value);
  }

  fail(request: PendingRequest, error: Error): void {
    this.open.delete(request);
    request.reject(error);
  }

  /** Rejects them all. Destroying a view is deliberate, so none counts as an unhandled rejection. */
  close(): void {
    this.isClosed = true;
    for (const request of this.open) {
      request.promise.catch(() => {});
      this.fail(request, new ViewDestroyedError('The view was destroyed.'));
    }
  }
}
