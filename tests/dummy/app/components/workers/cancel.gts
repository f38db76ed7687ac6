import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { dropTask } from 'ember-concurrency';
import type { WorkerService } from 'ember-vector-data-view';
import type { Pool } from 'ember-vector-data-view/core';
import { format } from 'dummy/utils/format';
import type { PrimeNumbers } from '../../../workers/prime-numbers';
import Example from './example';

const CODE = `count = dropTask(async () => {
  return await this.pool
    .call('countBelow', [5e7]);
});
this.count.cancelAll();`;

export default class Cancel extends Component {
  @service declare worker: WorkerService;

  @tracked progress = 0;

  // It has a worker only while it has a task, and replaces one that will not stop.
  private pool = this.createPool();

  count = dropTask(async () => {
    this.progress = 0;
    const count = await this.pool.call('countBelow', [5e7], {
      onProgress: (fraction: number) => (this.progress = fraction),
    });
    this.progress = 1;
    return count;
  });

  toggle = (): void => {
    void (this.count.isRunning ? this.count.cancelAll() : this.count.perform());
  };

  get outcome(): string {
    const { last } = this.count;
    const percent = `${Math.floor(this.progress * 100)}%`;
    if (!last) return 'Not started.';
    if (last.isCanceled) return `Cancelled at ${percent}.`;
    return last.isSuccessful ? `There are ${format(last.value)}.` : percent;
  }

  get error(): unknown {
    const { last } = this.count;
    return last?.isError && last.error;
  }

  private createPool(): Pool<PrimeNumbers> {
    return this.worker.pool<PrimeNumbers>('prime-numbers', {
      max: 1,
      idleTimeout: 0,
      killAfter: 0,
      owner: this,
    });
  }

  <template>
    <Example
      @title="Cancel"
      @code={{CODE}}
      @error={{this.error}}
      data-test="cancel"
    >
      <:about>Cancelling a task stops the call that it awaits, even a busy loop.</:about>
      <:controls>
        <button type="button" class="button primary" {{on "click" this.toggle}}>
          {{if
            this.count.isRunning
            "Cancel"
            "Count the primes below 50 million"
          }}
        </button>
      </:controls>
      <:result>
        <progress
          value={{this.progress}}
          aria-label="Numbers tested"
        ></progress>
        <span>{{this.outcome}}</span>
      </:result>
    </Example>
  </template>
}
