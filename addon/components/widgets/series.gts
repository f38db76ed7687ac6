import { on } from '@ember/modifier';
import { cached, tracked } from '@glimmer/tracking';
import type { Field, SeriesQuery, Totals } from '../../model/types';
import { fingerprint } from '../../ember/view/fingerprint';
import { Asker, type ScopeArguments } from './parts/asker';
import Chart from './parts/chart';
import cssValue from './parts/css-value';
import { KPI } from './parts/fields';
import Frame from './parts/frame';
import { movedKpi } from './parts/moved-kpi';
import { fieldName, levelName, memberName, periodName } from './parts/names';
import { nearest, placesOf, plot, type Plot } from './parts/plot';
import scrub from './parts/scrub';
import type { Tick } from './parts/ticks';
import { fill } from './parts/words';
import { checkChoice, TOTALS, Widget } from './parts/widget';

/** As many as there are colours to tell apart. */
const MOST_LINES = 6;
const MOST_TICKS = 5;

interface SeriesArguments extends Pick<
  SeriesQuery,
  'xAxis' | 'yAxis' | 'yAxisFilter'
> {
  /** One feature to follow, instead of all that are in view. */
  id?: SeriesQuery['id'] | null;
  /** The total that is drawn for many features; `avg` by default. */
  of?: keyof Totals;
  /** Whether dragging rolls the KPI up over a period. */
  range?: boolean;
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

const bandPoints = ([from, to]: number[]): string =>
  `${from! * 100},0 ${to! * 100},0 ${to! * 100},100 ${from! * 100},100`;

/** The KPI along a level, as lines. Dragging along it moves the KPI to that member. */
export default class Series extends Widget<
  SeriesArguments & ScopeArguments,
  SeriesData
> {
  protected readonly asker = new Asker<Query, SeriesData>(this);

  @tracked private hovered: number | null = null;

  /** Where Shift was first held. */
  private anchor?: number;
  private isExtending = false;

  protected get defaultTitle(): string {
    const { id, of = 'avg', xAxis = '' } = this.args;
    const { host, view, words, measured } = this;
    const name =
      measured &&
      fieldName(host, { property: view.dataProperty!, delta: view.kpi?.delta });
    const title = fill(
      words.by,
      name ?? words[of],
      levelName(host, xAxis).toLowerCase(),
    );
    return (id ?? null) === null ? title : `${id}: ${title}`;
  }

  get caption(): string {
    const { id, of = 'avg', title, range } = this.args;
    const isOfMany = (id ?? null) === null;
    const statistic = isOfMany && !title && this.measuredName && this.words[of];
    const hint = range && !this.period && this.words.brushPeriod;
    return [statistic, isOfMany && this.weighting(of), hint]
      .filter(Boolean)
      .join(' · ');
  }

  /** Lines of several measures share no unit. */
  protected get measured(): Field | undefined {
    const { of, xAxis, yAxis } = this.args;
    const isMixed = [xAxis, yAxis].includes(this.view.measureLevel!);
    return of === 'count' || isMixed ? undefined : { property: KPI };
  }

  get query(): Query | null {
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
    if (!dict) throw new Error('A series needs KPIs with levels.');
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

  async ask({ query, of, more }: Query): Promise<SeriesData> {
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
    return this.plot.ticks.length === 0;
  }

  get data(): SeriesData {
    return this.asker.answer ?? { members: [], lines: [], more: 0 };
  }

  @cached private get places(): number[] {
    return placesOf(this.data.members);
  }

  @cached get plot(): Plot {
    return plot(
      this.data.lines.map((line) => line.values),
      this.places,
    );
  }

  get valueTicks(): Tick[] {
    const { ticks } = this.plot;
    const text = this.formatterForEdges(ticks);
    return ticks.map((value) => ({
      at: this.plot.heightOf(value),
      text: text(value),
    }));
  }

  /** Days are marked where months start, and other members evenly. */
  @cached get memberTicks(): Tick[] {
    const { members } = this.data;
    const indexes = [...members.keys()];
    const firsts = indexes.filter((i) => /^\d{4}-\d\d-01$/.test(members[i]!));
    const marked = firsts.length > 2 ? firsts : indexes;
    const stride = Math.ceil(marked.length / MOST_TICKS);
    return marked
      .filter((_, i) => i % stride === 0)
      .map((i) => ({
        at: this.places[i]!,
        text: memberName(this.host, this.args.xAxis, members[i]!, true),
      }));
  }

  get zero(): number | undefined {
    return this.plot.ticks.length > 1 ? this.plot.heightOf(0) : undefined;
  }

  private get period(): Field['over'] {
    const over = this.view.kpi?.over;
    return over?.levelName === this.args.xAxis ? over : undefined;
  }

  /** Where the period starts and ends. */
  get band(): number[] | undefined {
    const { period, data, places } = this;
    return (
      period &&
      [period.from, period.to].map(
        (member) => places[data.members.indexOf(String(member))]!,
      )
    );
  }

  get selectionLabel(): string | undefined {
    return this.period && periodName(this.host, this.period);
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
    memberName(this.host, this.args.xAxis, this.data.members[index] ?? '');

  place = (index: number): number | undefined => this.places[index];

  hover = (at: number | null): void => {
    const hovered = at === null ? null : nearest(this.places, at);
    if (hovered !== this.hovered) this.hovered = hovered;
  };

  drag = (from: number, to: number): void =>
    this.choose(nearest(this.places, from), nearest(this.places, to));

  clear = (): void => this.choose(this.current, this.current);

  press = ({ shiftKey }: KeyboardEvent): void => {
    this.isExtending = shiftKey;
  };

  pick = (event: Event): void => {
    const { valueAsNumber: index } = event.target as HTMLInputElement;
    this.anchor = this.isExtending ? (this.anchor ?? this.current) : undefined;
    this.hovered = null;
    this.choose(this.anchor ?? index, index);
  };

  private choose(start: number, end: number): void {
    const {
      view,
      data: { members },
    } = this;
    const { xAxis, range, host } = this.args;
    const field = movedKpi(view, xAxis, members[end]!);
    if (range && start !== end) {
      const [from, to] = [
        members[Math.min(start, end)]!,
        members[Math.max(start, end)]!,
      ];
      field.over = { levelName: xAxis, from, to, of: this.period?.of };
    }
    if (fingerprint(field) !== fingerprint(view.kpi)) host.pickKpi(field);
  }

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
        <Chart
          @x={{this.memberTicks}}
          @y={{this.valueTicks}}
          @zeroY={{this.zero}}
        >
          <div
            class="vdv-plot"
            {{cssValue (this.place this.shown)}}
            {{scrub this}}
          >
            <svg
              viewBox="0 0 100 100"
              preserveAspectRatio="none"
              aria-hidden="true"
            >
              {{#each this.plot.paths key="@index" as |outline|}}
                <path class="vdv-line" d={{outline}} />
              {{/each}}
              {{#if this.band}}<polygon
                  points={{bandPoints this.band}}
                />{{/if}}
            </svg>
            <input
              type="range"
              max={{this.last}}
              value={{this.current}}
              aria-label={{levelName this.host @xAxis}}
              aria-valuetext={{this.spoken}}
              {{on "keydown" this.press}}
              {{on "input" this.pick}}
            />
          </div>
        </Chart>
        {{#if this.more}}<p class="vdv-note">{{this.more}}</p>{{/if}}
      {{/if}}
    </Frame>
  </template>
}
