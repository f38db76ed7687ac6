import { tracked } from '@glimmer/tracking';
import { modifier } from 'ember-modifier';
import type { MapEvent } from '../../data-view/map/types';
import type { FeatureId, FeatureRecord, RankingItem } from '../../model/types';
import type { ViewQueries } from '../../data-view/queries';
import { Asker, type ScopeArguments } from './parts/asker';
import type { Wording } from './parts/host';
import {
  type Cell,
  cellWriter,
  headingFor,
  kpiColumn,
  LABEL,
  type RankingColumn,
  toItem,
} from './parts/items';
import { namingProperty } from './parts/names';
import onMap from './parts/on-map';
import { Widget } from './parts/widget';

/** In pixels, between the pointer and the card. */
const GAP = 14;
/** In pixels, how near a feature must be. An arrow key moves a map by 100, so the keyboard's reach leaves no gaps. */
const REACH = { mouse: 6, finger: 14, keyboard: 50 };
const KPI_NAME = 'vdv:kpi';

type Point = { x: number; y: number; radius: number };

interface TooltipArguments {
  /** What to show besides the KPI. */
  items?: readonly RankingColumn[];
  /** The property that names a feature; by default `name`, or else its id. */
  labelProperty?: string;
  /** Called with the id of the feature that was clicked, tapped or chosen with Enter, or `null` for none. */
  onSelect?: (id: FeatureId | null) => void;
}

interface TooltipData {
  id: FeatureId | null;
  label: string;
  /** The items' values, by name. */
  values: FeatureRecord;
  /** The KPI, and then each item. */
  rows: (Cell & { label: string })[];
}

type Query = [point: Point, options: { fields: RankingItem[]; radius: number }];

/** Describes the feature under the pointer or finger. With the keyboard on the map, it is the one in the middle. */
export default class Tooltip extends Widget<
  TooltipArguments & ScopeArguments,
  TooltipData
> {
  protected readonly asker = new Asker<Query, FeatureRecord | null>(this);

  @tracked point: Point | null = null;

  protected readonly defaultTitle = '';

  private columnsFor(
    wording: Wording,
    { items = [] }: TooltipArguments,
  ): RankingColumn[] {
    const own = wording.view.kpi && { ...kpiColumn(wording), name: KPI_NAME };
    return own ? [own, ...items] : [...items];
  }

  get query(): Query | null {
    const property = namingProperty(this.args.host, this.args.labelProperty);
    const fields = [
      ...this.columnsFor(this.host, this.args).map(toItem),
      ...(property ? [{ name: LABEL, property }] : []),
    ];
    return this.point && [this.point, { fields, radius: this.point.radius }];
  }

  async ask(query: Query, view: ViewQueries): Promise<FeatureRecord | null> {
    return (await view.getFeatureAt(...query)) ?? null;
  }

  /** The view's own error shows in its cards. */
  get ownError(): Error | null {
    return this.viewError ? null : this.error;
  }

  get isShown(): boolean {
    return Boolean(
      this.point && !this.viewError && (this.asker.answer ?? this.ownError),
    );
  }

  get data(): TooltipData {
    const { wording, asked } = this;
    const { [LABEL]: label, ...values } = this.asker.answer ?? { id: null };
    const rows = this.columnsFor(wording, asked).map((column) => ({
      ...cellWriter(wording, column, asked.format)(values),
      label: headingFor(wording, column),
    }));
    return {
      id: values.id,
      label: String((label as string | null) ?? values.id ?? ''),
      values,
      rows,
    };
  }

  private pointAt = ({ point, originalEvent }: MapEvent): void => {
    // Some browsers do not say that a click was a tap.
    const isFinger =
      (originalEvent as PointerEvent | undefined)?.pointerType === 'touch' ||
      matchMedia('(pointer: coarse)').matches;
    const radius = isFinger ? REACH.finger : REACH.mouse;
    this.point = { x: point!.x, y: point!.y, radius };
  };

  private select = (): void => {
    const { point } = this;
    const { onSelect } = this.args;
    // A failure shows in the card.
    if (point && onSelect)
      this.view.getFeatureAt(point, { fields: [], radius: point.radius }).then(
        (found) => this.isDestroying || onSelect(found?.id ?? null),
        () => {},
      );
  };

  private hide = (): void => {
    if (this.point) this.point = null;
  };

  private followKeyboard = (): void => {
    const canvas = this.map!.getCanvas();
    if (!canvas.matches(':focus-visible')) return;
    this.point = {
      x: canvas.clientWidth / 2,
      y: canvas.clientHeight / 2,
      radius: REACH.keyboard,
    };
  };

  listeners = {
    mousemove: this.pointAt,
    click: (event: MapEvent): void => {
      this.pointAt(event);
      this.select();
    },
    mouseout: this.hide,
    // A resize counts as a move too, though the feature stays under the pointer.
    move: ({ originalEvent }: MapEvent): void => originalEvent && this.hide(),
    moveend: ({ originalEvent }: MapEvent): void =>
      originalEvent && this.followKeyboard(),
  };

  listen = modifier(() => {
    const canvas = this.map!.getCanvas();
    const listening = new AbortController();
    const options = { signal: listening.signal };
    canvas.addEventListener('focus', this.followKeyboard, options);
    canvas.addEventListener('blur', () => queueMicrotask(this.hide), options);
    canvas.addEventListener(
      'keydown',
      ({ key }) => key === 'Enter' && this.select(),
      options,
    );
    canvas.ownerDocument.addEventListener(
      'keydown',
      ({ key }) => key === 'Escape' && this.hide(),
      options,
    );
    return (): void => listening.abort();
  });

  follow = modifier(() => this.watch());

  /** Beside the point, on the side that has room. */
  place = modifier((card: HTMLElement, [point]: [Point | null, unknown]) => {
    const { clientWidth, clientHeight } = this.map!.getCanvas();
    const along = (at: number, size: number, room: number): string =>
      `${Math.max(0, at + GAP + size > room ? at - GAP - size : at + GAP)}px`;
    card.style.left = along(point?.x ?? 0, card.offsetWidth, clientWidth);
    card.style.top = along(point?.y ?? 0, card.offsetHeight, clientHeight);
  });

  <template>
    {{#if this.mapContainer}}
      {{#in-element this.mapContainer insertBefore=null}}
        <div
          role="status"
          {{onMap this.map this.listeners}}
          {{this.listen}}
          {{this.follow}}
        >
          {{#if this.isShown}}
            <div
              class="vdv-widget vdv-tooltip"
              data-state={{if this.ownError "error" "ready"}}
              {{this.place this.point this.asker.answer}}
              ...attributes
            >
              {{#if this.ownError}}
                <p class="vdv-message">{{this.ownError.message}}</p>
              {{else if (has-block)}}
                {{yield this.data}}
              {{else}}
                <div class="vdv-title">{{this.data.label}}</div>
                {{#each this.data.rows key="@index" as |row|}}
                  <div class="vdv-row">
                    <span class="vdv-label">{{row.label}}</span>
                    <b data-trend={{row.trend}}>{{row.text}}</b>
                  </div>
                {{/each}}
              {{/if}}
            </div>
          {{/if}}
        </div>
      {{/in-element}}
    {{/if}}
  </template>
}
