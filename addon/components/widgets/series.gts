import { on } from '@ember/modifier';
import { cached, tracked } from '@glimmer/tracking';
import type { Field, SeriesQuery, Totals } from '../../data-view/shared/types';
import { AskingWidget, KPI } from './parts/asking-widget';
import cssValue from './parts/css-value';
import Frame from './parts/frame';
import { movedKpi } from './parts/moved-kpi';
import { placeOf, plot, type Plot } from './parts/plot';
import { checkChoice, TOTALS } from './parts/widget';

/** As many as there are colours to tell apart. */
const MOST_LINES = 6;

interface SeriesArguments extends Pick<
  SeriesQuery,
  'xAxis' | 'yAxis' | 'yAxisFilter'
> {
  /** One feature to follow, instead of all that are in view. */
  id?: SeriesQuery['id'] | null;
  /** The total that is drawn for many features; `avg` by default. */
  of?: keyof Totals;
}

interface SeriesData {
  /** The members of `@xAxis`. */
  members: string[];
  /** One for each member of `@yAxis`, or a single one. `null` is a missing value. */
  lines: { name: string; label: string; values: (number | null)[] }[];
  /** How many lines were left out. */
  more: number;
}

interface Query {
  query: SeriesQuery & { yAxisFilter?: string[] };
  of: keyof Totals;
  more: number;
}

type Cell = Totals | number | null | undefined;

/** The KPI along a level, as lines. Dragging along it moves the KPI to that member. */
export default class Series extends AskingWidget<
  SeriesArguments,
  SeriesData,
  Query,
  SeriesData
> {
  @tracked private hovered: number | null = null;

  protected get defaultTitle(): string {
    const { id, of = 'avg', xAxis } = this.args;
    return [id ?? this.words[of], xAxis]
      .filter((part) => part !== undefined)
      .join(' · ');
  }

  /** Lines of several measures share no unit. */
  protected get measured(): Field | undefined {
    const { of, xAxis, yAxis } = this.args;
    const isMixed = [xAxis, yAxis].includes(this.view.measureLevel!);
    return of === 'count' || isMixed ? undefined : { property: KPI };
  }

  protected get query(): Query | null {
    const {
      xAxis,
      yAxis,
      yAxisFilter = () => true,
      id,
      of = 'avg',
      scope,
    } = this.args;
    const { dict, coordinates } = this.view;
    checkChoice('of', of, TOTALS);
    if (!dict) throw new Error('A series needs packed KPIs.');
    checkChoice('xAxis', xAxis, Object.keys(dict));
    if (!coordinates) return null;
    const query = { xAxis, scope, id: id ?? undefined };
    if (!yAxis) return { query, of, more: 0 };

    const members = dict[checkChoice('yAxis', yAxis, Object.keys(dict))]!;
    const wanted =
      typeof yAxisFilter === 'function'
        ? members.filter((member) => yAxisFilter(member))
        : yAxisFilter.map(String);
    const drawn = wanted.slice(0, MOST_LINES);
    const more = wanted.length - drawn.length;
    return { query: { ...query, yAxis, yAxisFilter: drawn }, of, more };
  }

  protected async ask({ query, of, more }: Query): Promise<SeriesData> {
    const { view } = this;
    const { yAxis, yAxisFilter: names = [''], id } = query;
    const points = await view.getSeries(query);
    const lines = names.map((name) => ({
      name,
      label: yAxis ? view.labelOf(yAxis, name) : '',
      values: points.map(({ y }) => {
        const isKeyed = yAxis && y && typeof y === 'object';
        const cell = (isKeyed ? (y as Record<string, Cell>)[name] : y) as Cell;
        if (id !== undefined) return (cell ?? null) as number | null;
        const totals = cell as Totals;
        return totals.count || of === 'count' ? totals[of] : null;
      }),
    }));
    return { members: points.map(({ x }) => x), lines, more };
  }

  protected get isEmpty(): boolean {
    return this.plot.min > this.plot.max;
  }

  get data(): SeriesData {
    return this.answer ?? { members: [], lines: [], more: 0 };
  }

  @cached get plot(): Plot {
    return plot(this.data.lines.map((line) => line.values));
  }

  get last(): number {
    return this.data.members.length - 1;
  }

  /** The index of the KPI's own member. */
  @cached get current(): number {
    const member = String(this.view.coordinates?.[this.args.xAxis]);
    return Math.max(0, this.data.members.indexOf(member));
  }

  /** The index whose values are written out. */
  get shown(): number {
    return Math.min(this.hovered ?? this.current, this.last);
  }

  get more(): string | false {
    return this.data.more > 0 && this.moreLabel(this.data.more);
  }

  get spoken(): string {
    const values = this.data.lines.map(({ label, values }) =>
      `${label} ${this.text(values[this.current], this.words.noData)}`.trim(),
    );
    return `${this.memberAt(this.current)}: ${values.join(', ')}`;
  }

  text = (value: number | null | undefined, missing = '–'): string =>
    typeof value === 'number' ? this.formatValue(value) : missing;

  valueShown = (values: (number | null)[]): string =>
    this.text(values[this.shown]);

  memberAt = (index: number): string =>
    this.view.labelOf(this.args.xAxis, this.data.members[index] ?? '');

  place = (index: number): number => placeOf(index, this.last + 1);

  hover = (event: PointerEvent): void => {
    const { left, width } = (event.target as Element).getBoundingClientRect();
    const index = Math.round(((event.clientX - left) / width) * this.last);
    const hovered = event.type === 'pointermove' ? Math.max(0, index) : null;
    if (hovered !== this.hovered) this.hovered = hovered;
  };

  pick = (event: Event): void => {
    const { valueAsNumber } = event.target as HTMLInputElement;
    this.hovered = null;
    const member = this.data.members[valueAsNumber]!;
    this.args.host.pickKpi(movedKpi(this.view, this.args.xAxis, member));
  };

  <template>
    <Frame @widget={{this}} class="vdv-series" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <div class="vdv-member" aria-hidden="true">{{this.memberAt
            this.shown
          }}</div>
        <div class="vdv-readout" aria-hidden="true">
          {{#each this.data.lines key="name" as |line|}}
            <span class="vdv-line">
              {{line.label}}
              <b>{{this.valueShown line.values}}</b>
            </span>
          {{/each}}
        </div>
        <div class="vdv-chart">
          <div class="vdv-scale" aria-hidden="true">
            <span>{{this.text this.plot.max}}</span>
            <span>{{this.text this.plot.min}}</span>
          </div>
          <div class="vdv-plot" {{cssValue (this.place this.shown)}}>
            <svg
              viewBox="0 0 100 100"
              preserveAspectRatio="none"
              aria-hidden="true"
            >
              {{#each this.plot.paths key="@index" as |outline|}}
                <path class="vdv-line" d={{outline}} />
              {{/each}}
            </svg>
            <input
              type="range"
              max={{this.last}}
              value={{this.current}}
              aria-label={{@xAxis}}
              aria-valuetext={{this.spoken}}
              {{on "input" this.pick}}
              {{on "pointermove" this.hover}}
              {{on "pointerleave" this.hover}}
            />
          </div>
          <div class="vdv-axis" aria-hidden="true">
            <span>{{this.memberAt 0}}</span>
            <span>{{this.memberAt this.last}}</span>
          </div>
        </div>
        {{#if this.more}}<p class="vdv-note">{{this.more}}</p>{{/if}}
      {{/if}}
    </Frame>
  </template>
}
