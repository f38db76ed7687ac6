import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { restartableTask } from 'ember-concurrency';
import { modifier } from 'ember-modifier';
import type { TrackedView } from 'ember-vector-data-view';
import type { FeatureId } from 'ember-vector-data-view/core';
import { format } from 'dummy/utils/format';
import Icon from '../icon';

export interface Selected {
  id: FeatureId;
  name: string;
}

interface Signature {
  Args: {
    view: TrackedView;
    id: FeatureId | null;
    onSelect: (id: null) => void;
  };
  Blocks: { default: [selected: Selected | null] };
}

/** Yields the selected feature for as long as the map has it loaded, with a button that lets it go. */
export default class Selection extends Component<Signature> {
  @tracked selected: Selected | null = null;

  private find = restartableTask(async (id: FeatureId | null) => {
    const fields = [{ name: 'name', property: 'name' }];
    const feature = await (id === null
      ? null
      : this.args.view.getFeature(id, { fields }));
    this.selected = feature ? { id: id!, name: format(feature['name']) } : null;
  });

  // Reading `revision` runs this again after each update of the view.
  follow = modifier(() => {
    const { view, id } = this.args;
    void view.revision;
    // A failure of the view shows in its widgets.
    this.find.perform(id).catch(() => {});
  });

  // The button is about to go, and would take the keyboard's place with it.
  showAll = (event: Event): void => {
    (event.target as Element).closest<HTMLElement>('.panel')?.focus();
    this.args.onSelect(null);
  };

  <template>
    <div class="panel series" tabindex="-1" {{this.follow}}>
      {{yield this.selected}}
      {{#if this.selected}}
        <button type="button" class="chip" {{on "click" this.showAll}}>
          Show all
          <Icon @name="close" />
        </button>
      {{/if}}
    </div>
  </template>
}
