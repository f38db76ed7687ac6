import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { modifier } from 'ember-modifier';
import type { TrackedView } from 'ember-vector-data-view';
import type { Map as MapInstance } from 'maplibre-gl';
import onMap from 'dummy/modifiers/on-map';
import { milliseconds } from 'dummy/utils/format';
import Icon from '../icon';

interface Arguments {
  map: MapInstance;
  view: TrackedView;
}

/** The time from the last change of KPI, filter, style or camera until the view had caught up. */
export default class UpdateTime extends Component<{ Args: Arguments }> {
  @tracked last?: { verb: string; took: string };
  private startedAt = performance.now();

  start = (): void => {
    this.startedAt = performance.now();
  };

  time = modifier((_: Element, [view]: [TrackedView]) => {
    const onStatus = (): void => {
      if (view.isLoading) return this.start();
      this.last = {
        // The first update waits for the worker to start and the tiles to arrive.
        verb: this.last ? 'Updated' : 'Loaded',
        took: milliseconds(performance.now() - this.startedAt),
      };
    };
    view.on('status', onStatus);
    return (): void => void view.off('status', onStatus);
  });

  <template>
    <p class="update-time" {{this.time @view}} {{onMap @map "move" this.start}}>
      <Icon @name="bolt" />
      {{#if this.last}}
        {{this.last.verb}}
        in
        <b>{{this.last.took}}</b>
      {{else}}
        Loading…
      {{/if}}
    </p>
  </template>
}
