import { fn, uniqueId } from '@ember/helper';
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
      {{#let (uniqueId) as |name|}}
        {{#each @options as |option|}}
          <label>
            <input
              type="radio"
              name={{name}}
              value={{option.value}}
              checked={{this.isChosen option.value}}
              {{on "change" (fn @onChange option.value)}}
            />
            {{option.label}}
          </label>
        {{/each}}
      {{/let}}
    </fieldset>
  </template>
}
