import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { cached, tracked } from '@glimmer/tracking';
import type { ReadChoices } from 'ember-vector-data-view/read';
import { counted } from 'dummy/utils/format';
import { withLabels } from 'dummy/utils/read-fields';
import { type Option, type Reading, withChoice } from 'dummy/utils/reading';
import Choice from './choice';
import Unmatched from './unmatched';

interface Arguments {
  reading: Reading;
  onChange: (choices: ReadChoices) => void;
}

/** Says how a file was read, or why it was not, with a field for each thing that can be changed. */
export default class ReadingPanel extends Component<{ Args: Arguments }> {
  @tracked changed?: Option;

  get usual(): Option[] {
    const { sheets, columns, problem } = this.args.reading;
    const options: Option[] = sheets.length > 1 ? ['sheet'] : [];
    if (columns.length > 0)
      options.push('header', 'tableId', 'id', 'values', 'levels');
    else if (problem?.option === 'header') options.push('header');
    return options;
  }

  get given(): Option[] {
    const { choices } = this.args.reading;
    return (Object.keys(choices) as Option[]).filter(
      (option) => choices[option] !== undefined,
    );
  }

  /** The problem or the notes. An option with no usual field gets one beside the first that names it. */
  @cached get remarks(): { message: string; option?: Option }[] {
    const { problem, notes } = this.args.reading;
    const placed = new Set<Option | undefined>(this.usual);
    const remarks = (problem ? [problem] : notes).map(({ message, option }) => {
      const isPlaced = placed.has(option);
      placed.add(option);
      return {
        message: withLabels(message),
        option: isPlaced ? undefined : option,
      };
    });
    // Those with a field are taller, and so stand together at the end.
    return remarks.sort((a, b) => Number(!!a.option) - Number(!!b.option));
  }

  get fields(): Option[] {
    return [...new Set([...this.usual, ...this.given])].filter(
      (one) => !this.remarks.some(({ option }) => option === one),
    );
  }

  choose = (option: Option, value: unknown): void => {
    this.changed = option;
    this.args.onChange(withChoice(this.args.reading.choices, option, value));
  };

  reset = (): void => this.args.onChange({});

  <template>
    <section class="panel reading" aria-label="How the file is read">
      {{#if this.fields}}
        <div class="choices">
          {{#each this.fields as |option|}}
            <Choice
              @option={{option}}
              @reading={{@reading}}
              @changed={{this.changed}}
              @onChoose={{this.choose}}
            />
          {{/each}}
          {{#if this.given}}
            <button
              type="button"
              class="button"
              data-test="reset"
              {{on "click" this.reset}}
            >Undo my choices</button>
          {{/if}}
        </div>
      {{/if}}
      {{#if @reading.problem}}
        {{#each this.remarks key="message" as |remark|}}
          <div class="remark">
            <p class="problem" role="alert">
              <b>{{@reading.file.name}} was not read.</b>
              {{remark.message}}
            </p>
            {{#if remark.option}}
              <Choice
                @option={{remark.option}}
                @reading={{@reading}}
                @changed={{this.changed}}
                @onChoose={{this.choose}}
              />
            {{/if}}
          </div>
        {{/each}}
      {{else if this.remarks}}
        <details class="notes" open>
          <summary>{{counted this.remarks.length "note"}}
            on how it was read</summary>
          <ul>
            {{#each this.remarks key="message" as |remark|}}
              <li class="remark">
                <p>{{remark.message}}</p>
                {{#if remark.option}}
                  <Choice
                    @option={{remark.option}}
                    @reading={{@reading}}
                    @changed={{this.changed}}
                    @onChoose={{this.choose}}
                  />
                {{/if}}
              </li>
            {{/each}}
          </ul>
        </details>
      {{/if}}
      {{#if @reading.unmatched}}
        <Unmatched @rows={{@reading.unmatched}} />
      {{/if}}
    </section>
  </template>
}
