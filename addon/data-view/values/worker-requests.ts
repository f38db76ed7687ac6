import { after } from '../../workers/timing';
import { transfer } from '../../workers/transfer';
import { sourceRequest } from '../map/internals/requests';
import type { MapApi } from '../map/types';
import {
  type FileReply,
  type FileRequest,
  LoadError,
  type PageRequest,
} from '../../model/table-protocol';
import { fetchFile, type FileOptions } from './fetch-file';
import { loadCells } from './load-cells';
import { type CheckedTable, DEFAULT_TIMEOUT } from './table';

/** Fetches values for one worker. That is done here, where the app's functions and its request transform are. */
export class WorkerRequests {
  /** The table that the worker was last given. */
  table: CheckedTable | null = null;
  private readonly open = new Map<number, AbortController>();
  private readonly fetched = new Set<string>();

  /** `mapFor` gives the map whose request transform a URL goes through. */
  constructor(private readonly mapFor: (url: string) => MapApi | undefined) {}

  /** Rejects if the request is cancelled or times out, even if the app's function takes no notice. */
  async answer({ id, kind, request }: PageRequest): Promise<unknown> {
    const table = request.table === undefined ? undefined : this.table;
    if (request.table !== table?.revision)
      throw new LoadError('The table has been replaced.');

    const controller = new AbortController();
    const { signal } = controller;
    const timeout = table?.timeout ?? DEFAULT_TIMEOUT;
    const subject = kind === 'file' ? request.url : "The table's load";
    const mend = table ? " If it needs longer, raise the table's timeout." : '';
    let stopTimer: (() => void) | undefined;
    const restartTimer = (): void => {
      stopTimer?.();
      stopTimer = after(timeout, () =>
        controller.abort(
          new LoadError(`${subject} gave no answer for ${timeout} ms.${mend}`),
        ),
      );
    };

    restartTimer();
    this.open.set(id, controller);
    try {
      return await Promise.race([
        new Promise((_, reject) =>
          signal.addEventListener('abort', () =>
            reject(signal.reason as Error),
          ),
        ),
        kind === 'file'
          ? this.fetch(request, { signal, timeout, onProgress: restartTimer })
          : loadCells(table!.load!, request, signal),
      ]);
    } finally {
      stopTimer?.();
      this.open.delete(id);
    }
  }

  cancel(id: number): void {
    this.open.get(id)?.abort();
  }

  cancelAll(): void {
    for (const controller of this.open.values()) controller.abort();
  }

  private async fetch(
    request: FileRequest,
    options: Omit<FileOptions, 'cache'>,
  ): Promise<FileReply> {
    const { url, table } = request;
    // An app's file may change under its name. A tile set's never does, but one that is asked for again may have been cached broken.
    const again = this.fetched.has(url) ? 'no-cache' : 'default';
    const cache = table === undefined ? again : 'no-store';
    const map = this.mapFor(url);
    if (!map) throw new LoadError(`No layer needs ${url} now.`);
    const reply = await fetchFile(request, await sourceRequest(map, url), {
      ...options,
      cache,
    });
    this.fetched.add(url);
    return transfer(reply, [reply.bytes]);
  }
}
