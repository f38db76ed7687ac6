import { soon } from '../../../ember/soon';
import { sortsOf } from '../../../ember/view/sorts';
import type { Sort } from '../../../ember/view/state-text';
import type { TrackedView } from '../../../ember/view/view';
import { filterKeysOf } from './filter-keys';

/** The order that a person chose in one widget. It is kept with the view, where a saved state finds it. */
export class ChosenSort {
  constructor(private readonly widget: { readonly view: TrackedView }) {}

  private get key(): string {
    return filterKeysOf(this.widget.view).claim(this, 'vdv:sort');
  }

  get value(): Sort | undefined {
    return sortsOf(this.widget.view).byKey[this.key];
  }

  set(sort: Sort): void {
    sortsOf(this.widget.view).choose(this.key, sort);
  }

  release(): void {
    const { key, value } = this;
    const { view } = this.widget;
    filterKeysOf(view).giveUp(this);
    if (value) soon(() => sortsOf(view).choose(key, undefined));
  }
}
