import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { enqueueTask } from 'ember-concurrency';
import type { PlainChannel, WorkerService } from 'ember-vector-data-view';
import { format } from 'dummy/utils/format';
import Example from './example';

const CODE = `const { send, terminate } = await
  this.worker.open('running-mean');
const { mean } = await send(roll);`;

interface Tally {
  count: number;
  mean: number;
}

export default class Channel extends Component {
  @service declare worker: WorkerService;

  @tracked channel?: PlainChannel;

  roll = enqueueTask(async () => {
    this.channel ??= await this.worker.open('running-mean', { owner: this });
    const roll = 1 + Math.floor(Math.random() * 6);
    return { roll, ...(await this.channel.send<Tally>(roll)) };
  });

  close = (): void => {
    void this.roll.cancelAll({ resetState: true });
    void this.channel?.terminate();
    this.channel = undefined;
  };

  <template>
    <Example
      @title="Channel"
      @code={{CODE}}
      @error={{this.roll.last.error}}
      data-test="channel"
    >
      <:about>One worker stays, and keeps its state.</:about>
      <:controls>
        <button
          type="button"
          class="button primary"
          {{on "click" this.roll.perform}}
        >Roll a die</button>
        <button
          type="button"
          class="button"
          disabled={{unless this.channel true}}
          {{on "click" this.close}}
        >Close</button>
      </:controls>
      <:result>
        <output>
          {{#let this.roll.lastSuccessful.value as |tally|}}
            {{#if tally}}
              Roll
              {{tally.count}}
              is a
              <b>{{tally.roll}}</b>. The mean is
              <b>{{format tally.mean}}</b>.
            {{else}}
              The channel is closed.
            {{/if}}
          {{/let}}
        </output>
      </:result>
    </Example>
  </template>
}
