import { tracked } from '@glimmer/tracking';
import { dropTask, rawTimeout } from 'ember-concurrency';
import type { Dictionary, Pool } from 'ember-vector-data-view/core';
import type { AirportDelays } from '../../workers/airport-delays';
import { bootstrap, type Airport, type Estimate } from './bootstrap';
import { dataUrl } from './data-files';

export type Thread = 'pool' | 'page';

/** Estimates every airport's mean delay, in a pool or on the page's thread. */
export class BootstrapJob {
  @tracked airports: Airport[] = [];
  @tracked estimates: Estimate[] = [];
  @tracked elapsed = 0;

  private pool: Pool<AirportDelays>;
  private dict: Dictionary;

  constructor(pool: Pool<AirportDelays>, dict: Dictionary) {
    this.pool = pool;
    this.dict = dict;
  }

  run = dropTask(async (thread: Thread, resamples: number) => {
    this.estimates = [];
    this.elapsed = 0;
    if (this.airports.length === 0) {
      const tile = dataUrl('delays/0/0/0.pbf');
      this.airports = await this.pool.call('readAirports', [tile, this.dict], {
        retries: 3,
      });
    }

    const start = performance.now();
    const record = (estimate: Estimate): void => {
      this.estimates = [...this.estimates, estimate];
      this.elapsed = performance.now() - start;
    };
    const runner = thread === 'pool' ? this.inPool : this.onPage;
    await runner.perform(resamples, record);
  });

  private inPool = dropTask(
    async (resamples: number, record: (estimate: Estimate) => void) => {
      // A task's cancellation does not reach through `Promise.all`, so a signal carries it.
      const stop = new AbortController();
      const options = { signal: stop.signal, retries: 10 };
      try {
        await Promise.all(
          this.airports.map((airport) =>
            this.pool
              .call('bootstrap', [airport, resamples], options)
              .then(record),
          ),
        );
      } finally {
        stop.abort();
      }
    },
  );

  private onPage = dropTask(
    async (resamples: number, record: (estimate: Estimate) => void) => {
      for (const airport of this.airports) {
        record(bootstrap(airport, resamples));
        // To be fair to the page, it may draw between airports.
        await rawTimeout(0);
      }
    },
  );
}
