import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import Component from '@glimmer/component';

interface Signature<Value> {
  Element: HTMLFieldSetElement;
  Args: {
    label: string;
    options: readonly { value: Value; label: string }[];
    value: Value;
    onChange: (value: Value) => void;
  };
}

/** A choice of one among a few, all on show. */
export default class Switch<Value extends string | number> extends Component<
  Signature<Value>
> {
  isChosen = (value: Value): boolean => value === this.args.value;

  <template>
    <fieldset class="switch" ...attributes>
      <legend class="unseen">{{@label}}</legend>
      {{#each @options as |option|}}
        <label>
          <input
            type="radio"
            name={{@label}}
            value={{option.value}}
            checked={{this.isChosen option.value}}
            {{on "change" (fn @onChange option.value)}}
          />
          {{option.label}}
        </label>
      {{/each}}
    </fieldset>
  </template>
}
