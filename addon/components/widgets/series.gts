import { on } from '@ember/modifier';
import { cached, tracked } from '@glimmer/tracking';
import type { Field, SeriesQuery, Totals } from '../../model/types';
import { fingerprint } from '../../ember/view/fingerprint';
import type { ViewQueries } from '../../data-view/queries';
import { Asker, type ScopeArguments } from './parts/asker';
import Chart from './parts/chart';
import cssValue from './parts/css-value';
import { KPI } from './parts/fields';
import Frame from './parts/frame';
import { movedKpi } from './parts/moved-kpi';
import { LABEL } from './parts/items';
import {
  fieldName,
  givenName,
  levelName,
  memberName,
  namingProperty,
  periodName,
  withSpan,
} from './parts/names';
import { nearest, placesOf, plot, type Plot } from './parts/plot';
import scrub from './parts/scrub';
import type { Tick } from './parts/ticks';
import { fill } from './parts/words';
import { checkChoice, TOTALS, Widget } from './parts/widget';

/** As many as there are colours to tell apart. */
const MOST_LINES = 6;
const MOST_TICKS = 5;
/** As a share of the axis. */
const LEAST_TICK_GAP = 0.095;

interface SeriesArguments extends Pick<
  SeriesQuery,
  'xAxis' | 'yAxis' | 'yAxisFilter'
> {
  /** One feature to follow, instead of all that are in view. */
  id?: SeriesQuery['id'] | null;
  /** The property that names that feature; by default `name`, or else its id. */
  labelProperty?: string;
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
  labelProperty?: string;
  period: Field['over'];
}

interface Answer extends SeriesData {
  /** The name of the feature that is followed. */
  label?: string;
  /** Each line's value over the KPI's period. */
  overPeriod?: {
    period: NonNullable<Field['over']>;
    values: (number | null)[];
  };
}

type Cell = Totals | number | null | undefined;

const bandPoints = ([from, to]: number[]): string =>
  `${from! * 100},0 ${to! * 100},0 ${to! * 100},100 ${from! * 100},100`;

/** One line's value over the period. */
async function valueOver(
  { query: { id, scope, yAxis }, of, period }: Query,
  line: string,
  view: ViewQueries,
): Promise<number | null> {
  const field = {
    property: KPI,
    over: period,
    filter: yAxis ? { [yAxis]: line } : undefined,
  };
  if (id !== undefined) {
    const feature = await view.getFeature(id, {
      fields: [{ ...field, name: 'value' }],
    });
    return (feature?.['value'] ?? null) as number | null;
  }
  const totals = await view.getAggs({ ...field, scope });
  return totals.count || of === 'count' ? totals[of] : null;
}

/** The KPI along a level, as lines. Dragging along it moves the KPI to that member. */
export default class Series extends Widget<
  SeriesArguments & ScopeArguments,
  SeriesData
> {
  protected readonly asker = new Asker<Query, Answer>(this);

  @tracked private hovered: number | null = null;

  private isExtending = false;

  protected get defaultTitle(): string {
    const { id, of = 'avg', xAxis = '' } = this.asked;
    const { wording, words } = this;
    const level =
      givenName(wording, xAxis) ?? levelName(wording, xAxis).toLowerCase();
    const title = fill(words.by, this.measuredName ?? words[of], level);
    return (id ?? null) === null
      ? title
      : `${this.asker.answer?.label ?? id}: ${title}`;
  }

  protected get remarks(): (string | false | undefined)[] {
    const { id, of = 'avg', title, range } = this.asked;
    const isOfMany = (id ?? null) === null;
    return [
      isOfMany &&
        !title &&
        !this.isMixed &&
        this.measuredName &&
        this.words[of],
      isOfMany && !this.isMixed && this.weighting(of),
      range && !this.period && this.words.brushPeriod,
    ];
  }

  /** Whether it draws several measures, which share no name and no unit. */
  private get isMixed(): boolean {
    const { xAxis, yAxis } = this.asked;
    return [xAxis, yAxis].includes(this.wording.view.measureLevel!);
  }

  /** A period along an axis is no part of what the lines show. */
  protected get measured(): Field | undefined {
    const { of, xAxis, yAxis } = this.asked;
    const { kpi, dataProperty } = this.wording.view;
    const { delta, over } = kpi ?? {};
    const isPercent = delta && delta.mode !== 'absolute';
    if (of === 'count' || (this.isMixed && !isPercent)) return undefined;
    const isAlong = [xAxis, yAxis].includes(over?.levelName);
    return { property: dataProperty!, delta, over: isAlong ? undefined : over };
  }

  protected get measuredName(): string | undefined {
    const { wording, measured } = this;
    const { of = 'avg' } = this.asked;
    const delta = wording.view.kpi?.delta;
    if (!this.isMixed) return measured && fieldName(wording, measured);
    return delta && withSpan(wording, this.words[of], { delta }, false);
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
    const labelProperty = namingProperty(this.host, this.args.labelProperty);
    const rest = { of, labelProperty, period: this.period };
    if (!yAxis) return { ...rest, query, more: 0 };

    const members = dict[checkChoice('yAxis', yAxis, Object.keys(dict))]!;
    const wanted =
      typeof yAxisFilter === 'function'
        ? members.filter((member) => yAxisFilter(member))
        : yAxisFilter.map(String);
    const drawn = wanted.slice(0, MOST_LINES);
    const more = wanted.length - drawn.length;
    return { ...rest, query: { ...query, yAxis, yAxisFilter: drawn }, more };
  }

  async ask(asked: Query, view: ViewQueries): Promise<Answer> {
    const { query, of, more, labelProperty: property, period } = asked;
    const { yAxis, yAxisFilter: names = [''], id } = query;
    const [points, feature, overPeriod] = await Promise.all([
      view.getSeries(query),
      id !== undefined && property
        ? view.getFeature(id, { fields: [{ name: LABEL, property }] })
        : undefined,
      period && Promise.all(names.map((name) => valueOver(asked, name, view))),
    ]);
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
    return {
      members: points.map(({ x }) => x),
      lines,
      more,
      label: (feature?.[LABEL] as string | null | undefined)?.toString(),
      overPeriod: overPeriod && { period: period!, values: overPeriod },
    };
  }

  protected get isEmpty(): boolean {
    return this.plot.ticks.length === 0;
  }

  @cached get data(): SeriesData {
    const { members = [], lines = [], more = 0 } = this.asker.answer ?? {};
    return { members, lines, more };
  }

  @cached private get places(): number[] {
    return placesOf(this.asked.xAxis ?? '', this.data.members);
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
    let last = -Infinity;
    return (
      marked
        .filter((_, i) => i % stride === 0)
        // Uneven times may lie too near to be told apart.
        .filter(
          (i) =>
            this.places[i]! - last >= LEAST_TICK_GAP &&
            (last = this.places[i]!) >= 0,
        )
        .map((i) => ({
          at: this.places[i]!,
          text: memberName(this.wording, this.asked.xAxis, members[i]!, true),
        }))
    );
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
    const member = String(this.view.coordinates?.[this.asked.xAxis]);
    return Math.max(0, this.data.members.indexOf(member));
  }

  /** The index that is marked. */
  get shown(): number {
    return Math.min(this.hovered ?? this.current, this.last);
  }

  get more(): string | false {
    return this.data.more > 0 && this.moreLabel(this.data.more);
  }

  /** What is written out: the member that is pointed at, or else the KPI's period or its member. */
  private readoutAt(pointed: number | null): {
    name: string;
    values: (number | null | undefined)[];
  } {
    const { overPeriod } = this.asker.answer ?? {};
    if (pointed === null && overPeriod)
      return {
        name: periodName(this.wording, overPeriod.period),
        values: overPeriod.values,
      };
    const index = Math.min(pointed ?? this.current, this.last);
    return {
      name: this.memberAt(index),
      values: this.data.lines.map(({ values }) => values[index]),
    };
  }

  @cached get readout(): ReturnType<Series['readoutAt']> {
    return this.readoutAt(this.hovered);
  }

  get spoken(): string {
    const { name, values } = this.readoutAt(null);
    const texts = this.data.lines.map(({ label }, line) =>
      `${label} ${this.text(values[line], this.words.noData)}`.trim(),
    );
    return `${name}: ${texts.join(', ')}`;
  }

  text = (value: number | null | undefined, missing = '–'): string =>
    typeof value === 'number' ? this.formatValue(value) : missing;

  valueShown = (line: number): string => this.text(this.readout.values[line]);

  memberAt = (index: number): string =>
    memberName(this.wording, this.asked.xAxis, this.data.members[index] ?? '');

  place = (index: number): number | undefined => this.places[index];

  hover = (at: number | null): void => {
    const hovered = at === null ? null : nearest(this.places, at);
    if (hovered !== this.hovered) this.hovered = hovered;
  };

  drag = (from: number, to: number): void => {
    // The period is written out, and not the member at its end.
    this.hover(null);
    this.choose(nearest(this.places, from), nearest(this.places, to));
  };

  clear = (): void => this.choose(this.current, this.current);

  press = ({ shiftKey }: KeyboardEvent): void => {
    this.isExtending = shiftKey;
  };

  pick = (event: Event): void => {
    const { valueAsNumber: index } = event.target as HTMLInputElement;
    const { current, period, data } = this;
    // A period grows from its other end.
    const ends = period
      ? [period.from, period.to].map((member) =>
          data.members.indexOf(String(member)),
        )
      : [];
    const anchor = ends.find((end) => end !== current) ?? current;
    this.hovered = null;
    this.choose(this.isExtending ? anchor : index, index);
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
        <div class="vdv-member" aria-hidden="true">{{this.readout.name}}</div>
        <div class="vdv-readout" aria-hidden="true">
          {{#each this.data.lines key="name" as |line index|}}
            <span class="vdv-line">
              {{line.label}}
              <b>{{this.valueShown index}}</b>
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
