import { on } from '@ember/modifier';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { restartableTask } from 'ember-concurrency';
import type { WorkerService } from 'ember-vector-data-view';
import { milliseconds } from 'dummy/utils/format';
import Example from './example';

const CODE = `const reply = await this.worker
  .postMessage('echo', text);`;

export default class Request extends Component {
  @service declare worker: WorkerService;

  send = restartableTask(async (form: FormData) => {
    const start = performance.now();
    const reply = await this.worker.postMessage<string>(
      'echo',
      form.get('text'),
    );
    return { reply, took: milliseconds(performance.now() - start) };
  });

  submit = (event: SubmitEvent): void => {
    event.preventDefault();
    void this.send.perform(new FormData(event.target as HTMLFormElement));
  };

  <template>
    <Example
      @title="Request"
      @code={{CODE}}
      @error={{this.send.last.error}}
      data-test="request"
    >
      <:about>A fresh worker answers one message, and ends.</:about>
      <:controls>
        <form {{on "submit" this.submit}}>
          <input name="text" value="Hello, worker" aria-label="Message" />
          <button type="submit" class="button primary">Send</button>
        </form>
      </:controls>
      <:result>
        <output>
          {{#let this.send.lastSuccessful.value as |answer|}}
            {{#if answer}}
              <b>{{answer.reply}}</b>
              came back in
              {{answer.took}}.
            {{else}}
              Nothing sent yet.
            {{/if}}
          {{/let}}
        </output>
      </:result>
    </Example>
  </template>
}
