import type { DataWorkerApi, SourceSchema } from '../../model/protocol';
import type { PageRequest } from '../../model/table-protocol';
import { transfer } from '../../workers/transfer';
import type { WorkerHandle } from '../../workers/types';
import type { MapApi } from '../map/types';
import type { CheckedTable } from '../values/table';
import { WorkerRequests } from '../values/worker-requests';

/** A layer, as a worker's connection sees it. */
export interface BoundLayer {
  map: MapApi;
  schema: SourceSchema;
  /** Called when a query that the worker left unanswered is worth asking again. */
  onAnswered: () => void;
  onWorkerEnd: () => void;
}

/** One running worker: the layers that are bound to it, the table that it has been given, and what it asks of the page. */
export class Connection {
  /** The table that the worker was last given; `undefined` once it has forgotten that. */
  table: CheckedTable | null | undefined = null;
  private readonly layers = new Map<number, BoundLayer>();
  private readonly requests = new WorkerRequests((url) => this.mapFor(url));
  private tableSent: Promise<void> = Promise.resolve();
  private lastBinding = 0;

  constructor(readonly handle: WorkerHandle<DataWorkerApi>) {
    const { requests, layers } = this;
    handle.on('request', (request: PageRequest) => requests.answer(request));
    handle.on('cancel', (id: number) => requests.cancel(id));
    handle.on('answered', (id: number) => layers.get(id)?.onAnswered());
    void handle.closed.then(() => {
      requests.cancelAll();
      for (const layer of layers.values()) layer.onWorkerEnd();
    });
  }

  /** `bound` rejects if the worker did not get the message. */
  bind(layer: BoundLayer): { id: number; bound: Promise<void> } {
    const id = ++this.lastBinding;
    this.layers.set(id, layer);
    return { id, bound: this.handle.api.bind(id, layer.schema) };
  }

  unbind(id: number): void {
    this.layers.delete(id);
    // If this fails the worker has gone, and the binding with it.
    this.handle.api.unbind(id).catch(() => {});
    if (this.layers.size === 0) this.table = undefined;
  }

  /** Rejects, each time, for a table that cannot be read. */
  setTable(table: CheckedTable | null, schema: SourceSchema): Promise<void> {
    if (table === this.table) return this.tableSent;
    this.table = this.requests.table = table;
    // Rows are read in slices of time, so a later table could overtake them.
    const send = (): Promise<void> => this.sendTable(table, schema);
    return (this.tableSent = this.tableSent.then(send, send));
  }

  private async sendTable(
    table: CheckedTable | null,
    { uniqueId, promoteId }: SourceSchema,
  ): Promise<void> {
    const message = await table?.toMessage(uniqueId ?? promoteId ?? 'id');
    // The columns are made afresh for each worker, and a copy of millions of rows would hold the page.
    const cube = message?.kind === 'rows' ? message.cube : undefined;
    const arrays = cube ? [cube.keyOfRow, cube.cellOfRow, ...cube.values] : [];
    const buffers = arrays.map(({ buffer }) => buffer);
    await this.handle.api.setTable(transfer(message ?? null, buffers));
  }

  /** A tile set's files are fetched as its own map would fetch them. */
  private mapFor(url: string): MapApi | undefined {
    const layers = [...this.layers.values()];
    const owner = layers.find(
      ({ schema: { files } }) => files && url.startsWith(files.url),
    );
    return (owner ?? layers[0])?.map;
  }
}
