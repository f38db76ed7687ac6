import { associateDestroyableChild } from '@ember/destroyable';
import { on } from '@ember/modifier';
import type Owner from '@ember/owner';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import type { WorkerService } from 'ember-vector-data-view';
import type { Pool } from 'ember-vector-data-view/core';
import PageHeading from 'dummy/components/page-heading';
import FrameMeter from 'dummy/components/frame-meter';
import Intervals from 'dummy/components/pool/intervals';
import JobControls from 'dummy/components/pool/job-controls';
import Statistics from 'dummy/components/pool/statistics';
import type { FlightTiles } from 'dummy/routes/pool';
import { BootstrapJob } from 'dummy/utils/bootstrap-job';
import type { AirportDelays } from '../../workers/airport-delays';

interface Arguments {
  model: FlightTiles;
}

export default class PoolPage extends Component<{ Args: Arguments }> {
  @service declare worker: WorkerService;

  @tracked crashes = 0;
  pool: Pool<AirportDelays>;
  job: BootstrapJob;

  constructor(owner: Owner, args: Arguments) {
    super(owner, args);
    this.pool = this.worker.pool<AirportDelays>('airport-delays', {
      owner: this,
    });
    this.pool.on('worker-exited', ({ error }) => {
      if (error?.name === 'WorkerCrashError') this.crashes++;
    });
    this.job = new BootstrapJob(this.pool, args.model.dict);
    associateDestroyableChild(this, this.job);
  }

  // It jumps the queue, and may itself be lost in the crash that it causes.
  crash = (): void => {
    this.pool.call('crash', [], { priority: 1 }).catch(() => {});
  };

  <template>
    <div class="page">
      <PageHeading @title="A pool at work">
        How sure is each airport's mean delay? A bootstrap finds out, one task
        an airport.
      </PageHeading>

      <div class="pool">
        <JobControls @job={{this.job}} />
        <FrameMeter class="panel" />
        {{#if this.job.estimates}}<Intervals
            @estimates={{this.job.estimates}}
          />{{/if}}
        <Statistics @stats={{this.pool.stats}} @crashes={{this.crashes}}>
          <button
            type="button"
            class="button"
            data-test="crash"
            {{on "click" this.crash}}
          >Crash a worker</button>
        </Statistics>
      </div>

      <p class="credits">{{@model.attribution}}.</p>
    </div>
  </template>
}
