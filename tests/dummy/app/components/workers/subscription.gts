import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import type { WorkerService } from 'ember-vector-data-view';
import Example from './example';

const CODE = `await this.worker.on('wander', draw);
// and later
await this.worker.off('wander', draw);`;

const VALUES_SHOWN = 60;

export default class Subscription extends Component {
  @service declare worker: WorkerService;

  @tracked values: number[] = [];
  @tracked isOn = false;
  @tracked error: unknown;

  get points(): string {
    return this.values.map((value, i) => `${i},${100 - value}`).join(' ');
  }

  draw = (value: number): void => {
    this.values = [...this.values, value].slice(-VALUES_SHOWN);
  };

  fail = (error: unknown): void => {
    if (!this.isOn) return;
    this.error = error;
    this.isOn = false;
  };

  toggle = (): void => {
    const { worker, draw, fail } = this;
    this.error = undefined;
    this.isOn = !this.isOn;
    if (this.isOn)
      worker.on('wander', draw, { owner: this, onError: fail }).catch(fail);
    else void worker.off('wander', draw);
  };

  <template>
    <Example
      @title="Subscription"
      @code={{CODE}}
      @error={{this.error}}
      data-test="subscription"
    >
      <:about>A worker sends messages until you stop listening.</:about>
      <:controls>
        <button type="button" class="button primary" {{on "click" this.toggle}}>
          {{if this.isOn "Unsubscribe" "Subscribe"}}
        </button>
      </:controls>
      <:result>
        {{#if this.values}}
          <svg
            class="sparkline"
            viewBox="0 0 {{VALUES_SHOWN}} 100"
            preserveAspectRatio="none"
            role="img"
            aria-label="The latest values"
          >
            <polyline points={{this.points}} />
          </svg>
        {{else}}
          No messages yet.
        {{/if}}
      </:result>
    </Example>
  </template>
}
