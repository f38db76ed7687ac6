import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import type { Classification } from 'dummy/datasets/types';
import { CLASSIFICATIONS } from 'dummy/utils/dashboard-state';

interface Arguments {
  value: Classification;
  onChange: (value: Classification) => void;
}

export default class ClassificationPicker extends Component<{
  Args: Arguments;
}> {
  isChosen = (value: Classification): boolean => value === this.args.value;

  choose = ({ target }: Event): void =>
    this.args.onChange((target as HTMLSelectElement).value as Classification);

  <template>
    <label class="classification">
      Classes
      <select {{on "change" this.choose}}>
        {{#each CLASSIFICATIONS as |choice|}}
          <option
            value={{choice.value}}
            selected={{this.isChosen choice.value}}
          >
            {{choice.label}}
          </option>
        {{/each}}
      </select>
    </label>
  </template>
}
