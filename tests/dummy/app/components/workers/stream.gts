import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import type { WorkerService } from 'ember-vector-data-view';
import { format } from 'dummy/utils/format';
import type { PrimeNumbers } from '../../../workers/prime-numbers';
import Example from './example';

const CODE = `const primes = await
  this.worker.spawn('prime-numbers');
const all = primes.stream('from', [1e9]);
for await (const prime of all)
  await showSlowly(prime);`;

const PRIMES_SHOWN = 4;
const PACE_MS = 250;

export default class Stream extends Component {
  @service declare worker: WorkerService;

  @tracked primes: number[] = [];
  @tracked reading?: AbortController;
  @tracked error: unknown;

  toggle = (): void => {
    this.reading?.abort();
    this.reading = this.reading ? undefined : new AbortController();
    if (this.reading) void this.read(this.reading.signal);
  };

  private async read(signal: AbortSignal): Promise<void> {
    this.primes = [];
    this.error = undefined;
    try {
      const primes = await this.worker.spawn<PrimeNumbers>('prime-numbers', {
        owner: this,
        signal,
      });
      for await (const prime of primes.stream('from', [1e9], { signal })) {
        this.primes = [...this.primes, prime].slice(-PRIMES_SHOWN);
        await new Promise((resolve) => setTimeout(resolve, PACE_MS));
      }
    } catch (error) {
      if (signal.aborted) return;
      this.error = error;
      this.reading = undefined;
    }
  }

  <template>
    <Example
      @title="Stream"
      @code={{CODE}}
      @error={{this.error}}
      data-test="stream"
    >
      <:about>An endless generator runs only a little ahead of its reader.</:about>
      <:controls>
        <button type="button" class="button primary" {{on "click" this.toggle}}>
          {{if this.reading "Stop" "Stream the primes past a billion"}}
        </button>
      </:controls>
      <:result>
        {{#each this.primes as |prime|}}
          <span class="prime">{{format prime}}</span>
        {{else}}
          No primes yet.
        {{/each}}
      </:result>
    </Example>
  </template>
}
