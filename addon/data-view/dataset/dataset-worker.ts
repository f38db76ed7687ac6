import type { DataWorkerApi } from '../../model/protocol';
import type { ViewOptions } from '../../model/types';
import { spawnWith } from '../../workers/handle';
import { launcherFor } from '../../workers/start/launcher';
import { Connection } from './connection';

const DEFAULT_URL = '/assets/web-workers/vector-data-view.js';
/** In ms; long enough for a slow connection. */
const START_TIMEOUT = 60_000;

/** The one worker of a dataset. After a crash, the next call of `start` starts another. */
export class DatasetWorker {
  private starting?: Promise<Connection>;
  private readonly ending = new AbortController();

  constructor(
    private readonly source: NonNullable<
      ViewOptions['workerUrl']
    > = DEFAULT_URL,
  ) {}

  start(): Promise<Connection> {
    if (this.starting) return this.starting;
    const options = {
      name: 'vector-data-view',
      signal: this.ending.signal,
      initTimeout: START_TIMEOUT,
    };
    const onEnd = (): void => this.forget(starting);
    const starting = spawnWith<DataWorkerApi>(
      launcherFor(this.source, options),
      options,
    ).then((handle) => {
      void handle.closed.then(onEnd);
      return new Connection(handle);
    });
    starting.catch(onEnd);
    return (this.starting = starting);
  }

  /** For a worker that has ended. Another binding may have started the next one already. */
  forget(starting: Promise<Connection>): void {
    if (this.starting === starting) this.starting = undefined;
  }

  end(): void {
    this.ending.abort();
  }
}
