import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { modifier } from 'ember-modifier';
import { asText, READ_FIELDS, type ReadField } from 'dummy/utils/read-fields';
import type { Option, Reading } from 'dummy/utils/reading';

interface Arguments {
  option: Option;
  reading: Reading;
  /** The option that was changed last. */
  changed?: Option;
  /** With `undefined`, the reader chooses. */
  onChoose: (option: Option, value: unknown) => void;
}

/** Shows one of the reader's options, whoever chose it, and lets a person change it. */
export default class Choice extends Component<{ Args: Arguments }> {
  get field(): ReadField {
    return READ_FIELDS[this.args.option];
  }

  get value(): unknown {
    const { reading, option } = this.args;
    return reading.choices[option] ?? reading.options[option];
  }

  get text(): string {
    return asText(this.value);
  }

  /** A wide table's values and levels come from a pattern, and from no list. */
  get none(): string {
    const { reading, option } = this.args;
    const isFound = reading.options.columns && /values|levels/.test(option);
    return isFound ? 'From the pattern' : 'None';
  }

  get taken(): string[] {
    if (this.field.isList) return (this.value as string[] | undefined) ?? [];
    return this.text ? [this.text] : [];
  }

  get choices(): { value: string; name: string; isTaken: boolean }[] {
    const names = new Map(this.field.choices?.(this.args.reading));
    // The reader may choose what is not listed, such as a key of two columns.
    for (const value of this.taken)
      if (!names.has(value)) names.set(value, value);
    const taken = new Set(this.taken);
    return [...names].map(([value, name]) => ({
      value,
      name,
      isTaken: taken.has(value),
    }));
  }

  choose = ({ target }: Event): void => {
    const { value } = target as HTMLInputElement;
    const { parse = String } = this.field;
    this.args.onChoose(
      this.args.option,
      value.trim() ? parse(value) : undefined,
    );
  };

  toggle = (column: string): void => {
    const next = this.choices.filter(
      ({ value, isTaken }) => isTaken !== (value === column),
    );
    this.args.onChoose(
      this.args.option,
      next.map(({ value }) => value),
    );
  };

  /** A field moves once its note is settled, and the focus goes with it. */
  keepFocus = modifier((element: HTMLElement) => {
    const { changed, option } = this.args;
    if (changed === option && document.activeElement === document.body)
      element.focus({ preventScroll: true });
  });

  closeOnLeaving = modifier((list: HTMLDetailsElement) => {
    const close = (event: Event): void => {
      const isLeaving =
        event instanceof KeyboardEvent
          ? event.key === 'Escape'
          : !list.contains(event.target as Node);
      if (isLeaving) list.open = false;
    };
    const listening = new AbortController();
    for (const type of ['pointerdown', 'focusin', 'keydown'])
      document.addEventListener(type, close, { signal: listening.signal });
    return () => listening.abort();
  });

  <template>
    {{! Only the summary of a details element is interactive. }}
    {{! template-lint-disable no-nested-interactive }}
    {{#if this.field.isList}}
      <div class="choice" data-option={{@option}}>
        <span aria-hidden="true">{{this.field.label}}</span>
        <details {{this.closeOnLeaving}}>
          <summary {{this.keepFocus}}>
            <span class="unseen">{{this.field.label}}:</span>
            {{if this.text this.text this.none}}
          </summary>
          <div class="columns" role="group" aria-label={{this.field.label}}>
            {{#each this.choices key="value" as |choice|}}
              <label>
                <input
                  type="checkbox"
                  value={{choice.value}}
                  checked={{choice.isTaken}}
                  {{on "change" (fn this.toggle choice.value)}}
                />
                {{choice.name}}
              </label>
            {{/each}}
          </div>
        </details>
      </div>
    {{else if this.field.choices}}
      <label class="choice" data-option={{@option}}>
        <span>{{this.field.label}}</span>
        <select {{on "change" this.choose}} {{this.keepFocus}}>
          <option value="" selected={{unless this.text true}}>
            {{if this.text "Choose for me" "Not chosen"}}
          </option>
          {{#each this.choices as |choice|}}
            <option value={{choice.value}} selected={{choice.isTaken}}>
              {{choice.name}}
            </option>
          {{/each}}
        </select>
      </label>
    {{else}}
      <label class="choice" data-option={{@option}}>
        <span>{{this.field.label}}</span>
        <input
          type="text"
          value={{this.text}}
          placeholder="Such as {{this.field.example}}"
          autocapitalize="off"
          spellcheck="false"
          {{on "change" this.choose}}
          {{this.keepFocus}}
        />
      </label>
    {{/if}}
  </template>
}
