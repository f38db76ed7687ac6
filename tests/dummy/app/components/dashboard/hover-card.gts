import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { keepLatestTask } from 'ember-concurrency';
import { modifier } from 'ember-modifier';
import type { TrackedView } from 'ember-vector-data-view';
import type { FeatureId, FeatureRecord } from 'ember-vector-data-view/core';
import type { Map as MapInstance, MapMouseEvent } from 'maplibre-gl';
import type { LoadedDataset } from 'dummy/datasets/types';
import cssVariables from 'dummy/modifiers/css-variables';
import onMap from 'dummy/modifiers/on-map';
import { featureItems } from 'dummy/utils/feature-items';
import { format } from 'dummy/utils/format';

interface Arguments {
  map: MapInstance;
  view: TrackedView;
  dataset: LoadedDataset;
  format?: Intl.NumberFormatOptions;
  onSelect: (id: FeatureId | null) => void;
}

interface Card {
  name: string;
  place: string;
  rows: { label: string; text: string; isCurrent: boolean }[];
  x: number;
  y: number;
  /** The card opens toward the middle of the map, where there is room. */
  opens: string;
}

/** Describes the feature under the pointer, and selects it on a click. */
export default class HoverCard extends Component<{ Args: Arguments }> {
  @tracked private found?: { feature: FeatureRecord; x: number; y: number };

  private pointer?: MapMouseEvent['point'];

  // One query is on its way at a time, however fast the pointer moves.
  private find = keepLatestTask(async (point: MapMouseEvent['point']) => {
    const { view, dataset } = this.args;
    const fields = featureItems(dataset);
    const feature = await view.getFeatureAt(point, { fields });
    this.found = feature && { feature, x: point.x, y: point.y };
  });

  look = ({ point }: Pick<MapMouseEvent, 'point'>): void => {
    this.pointer = point;
    // A failure of the view shows in its widgets.
    this.find.perform(point).catch(() => {});
  };

  // Reading `coordinates` runs this again at each step, so the card keeps up while the days play.
  followKpi = modifier(() => {
    void this.args.view.coordinates;
    if (this.pointer) this.look({ point: this.pointer });
  });

  select = keepLatestTask(async ({ point }: MapMouseEvent) => {
    const feature = await this.args.view.getFeatureAt(point, { fields: [] });
    this.args.onSelect(feature?.id ?? null);
  });

  hide = (): void => {
    void this.find.cancelAll();
    this.pointer = undefined;
    this.found = undefined;
  };

  // A resize counts as a move too, though the feature stays under the pointer.
  hideIfMovedByHand = ({ originalEvent }: { originalEvent?: Event }): void => {
    if (originalEvent) this.hide();
  };

  get card(): Card | undefined {
    const { map, view, dataset } = this.args;
    const { dict, measureLevel, placeProperties } = dataset;
    const { coordinates } = view;
    if (!this.found || !coordinates) return undefined;

    const { feature, x, y } = this.found;
    const { clientWidth, clientHeight } = map.getContainer();
    return {
      name: format(feature['name']),
      place: placeProperties.map((name) => format(feature[name])).join(', '),
      rows: dict[measureLevel]!.map((member) => ({
        label: view.labelOf(measureLevel, member),
        text:
          (feature[member] as number | null)?.toLocaleString(
            undefined,
            this.args.format,
          ) ?? '–',
        isCurrent: member === coordinates[measureLevel],
      })),
      x,
      y,
      opens: `${x > clientWidth / 2 ? 'left' : 'right'} ${y > clientHeight / 2 ? 'up' : 'down'}`,
    };
  }

  <template>
    <div
      {{this.followKpi}}
      {{onMap @map "mousemove" this.look}}
      {{onMap @map "click" this.select.perform}}
      {{onMap @map "mouseout" this.hide}}
      {{onMap @map "move" this.hideIfMovedByHand}}
    >
      {{#let this.card as |card|}}
        {{#if card}}
          <div
            class="hover-card {{card.opens}}"
            {{cssVariables x=card.x y=card.y}}
          >
            <b>{{card.name}}</b>
            <p>{{card.place}}</p>
            <dl>
              {{#each card.rows key="label" as |row|}}
                <div class={{if row.isCurrent "current"}}>
                  <dt>{{row.label}}</dt>
                  <dd>{{row.text}}</dd>
                </div>
              {{/each}}
            </dl>
          </div>
        {{/if}}
      {{/let}}
    </div>
  </template>
}
