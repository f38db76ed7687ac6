import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { cached, tracked } from '@glimmer/tracking';
import type {
  Bin,
  Condition,
  Field,
  HistogramQuery,
  Range,
} from '../../model/types';
import type { ViewQueries } from '../../data-view/queries';
import { Asker, type ScopeArguments } from './parts/asker';
import brush, { type Brushable } from './parts/brush';
import Chart from './parts/chart';
import cssValue from './parts/css-value';
import { fieldIn } from './parts/fields';
import Frame from './parts/frame';
import { headingOf } from './parts/names';
import {
  multiplesWithin,
  roundCover,
  roundStep,
  type Tick,
} from './parts/ticks';
import { Widget } from './parts/widget';
import { type FilterArguments, WidgetFilter } from './parts/widget-filter';

const MOST_BINS = 200;
/** What the axis of a narrow card has room for. */
const AXIS_CHARACTERS = 22;

interface HistogramArguments extends Partial<Field> {
  /** How many equal bins to make. By default there are up to 20, of a round width. */
  bins?: number;
  /** The edges of the bins, in place of equal ones. */
  ranges?: readonly number[];
}

type RangeBin = Bin & { range: Range };

interface HistogramBar extends RangeBin {
  label: string;
  /** Its count as a fraction of the largest. */
  size: number;
  /** Whether the selection covers any of it. */
  isSelected: boolean;
}

interface HistogramData extends Brushable {
  bins: HistogramBar[];
}

/** How a field's values are spread. Dragging across its bins filters the view. */
export default class Histogram extends Widget<
  HistogramArguments & FilterArguments & ScopeArguments,
  HistogramData
> {
  protected readonly asker = new Asker<HistogramQuery, RangeBin[]>(this);
  private readonly filter: WidgetFilter = new WidgetFilter(this);
  protected readonly parts = [this.filter];

  @tracked private focused = 0;

  protected get defaultTitle(): string {
    const { property } = this.asked;
    return property
      ? (this.measuredName ?? headingOf(this.wording, property))
      : this.words.histogram;
  }

  get field(): Field {
    return fieldIn(this.args);
  }

  protected get measured(): Field {
    return fieldIn(this.asked);
  }

  get query(): HistogramQuery | null {
    const { ranges, bins = 20, scope } = this.args;
    const count = ranges ? ranges.length - 1 : bins;
    if (!Number.isInteger(count) || count > MOST_BINS) {
      throw new Error(
        `A histogram draws a whole number of bins, at most ${MOST_BINS}.`,
      );
    }
    if (this.lacksKpi(this.field)) return null;
    const binning = ranges
      ? { ranges }
      : { bins, nice: this.args.bins === undefined };
    return { ...this.field, ...binning, scope, ignoreFilter: this.filter.key };
  }

  async ask(query: HistogramQuery, view: ViewQueries): Promise<RangeBin[]> {
    const bins = await view.getHistogram(query);
    if (bins.every((bin) => bin.range)) return bins as RangeBin[];
    throw new Error(`"${query.property}" holds text: use Categories.`);
  }

  protected get isEmpty(): boolean {
    return !this.asker.answer?.some((bin) => bin.count);
  }

  /** The values that the filter lets through; `isOpen` if its upper end is not among them. */
  @cached private get selection(): { range: Range; isOpen: boolean } | null {
    const find = (ops: RegExp): Condition | undefined =>
      this.filter.conditions.find(({ op }) => ops.test(op));
    const [lower, upper] = [find(/>|between/), find(/<|between/)];
    if (!lower && !upper) return null;
    const from = [lower?.value ?? -Infinity].flat().at(0);
    const to = [upper?.value ?? Infinity].flat().at(-1);
    return { range: [Number(from), Number(to)], isOpen: upper?.op === '<' };
  }

  @cached private get nameRange(): (...range: Range) => string {
    return this.namerOfRanges(
      this.asker.answer?.flatMap((bin) => bin.range) ?? [],
    );
  }

  get selectionLabel(): string | undefined {
    const range = this.selection?.range;
    return range && this.nameRange(...range);
  }

  @cached get data(): HistogramData {
    const { selection, select, toggle, clear } = this;
    const answer = this.asker.answer ?? [];
    const tallest = Math.max(1, ...answer.map((bin) => bin.count));
    const [from = NaN, to = NaN] = selection?.range ?? [];
    const bins = answer.map((bin, index) => {
      const [start, end] = bin.range;
      const isLast = index === answer.length - 1;
      return {
        ...bin,
        label: this.nameRange(start, end),
        size: bin.count / tallest,
        isSelected:
          (isLast ? from <= end : from < end) &&
          (selection?.isOpen ? start < to : start <= to),
      };
    });
    return { bins, select, toggle, clear };
  }

  protected get remarks(): (string | false)[] {
    return [!this.selection && this.words.brush];
  }

  @cached private get counts(): number[] {
    const tallest = Math.max(
      2,
      ...(this.asker.answer ?? []).map((bin) => bin.count),
    );
    return roundCover(0, tallest, 2);
  }

  get countTicks(): Tick[] {
    const { counts } = this;
    return counts.map((count) => ({
      at: count / counts.at(-1)!,
      text: this.formatCount(count),
    }));
  }

  get valueTicks(): Tick[] {
    const edges = [...new Set(this.asker.answer?.flatMap((bin) => bin.range))];
    const [min, max] = [edges[0]!, edges.at(-1)!];
    const ticksFor = (count: number): Tick[] => {
      // Given ranges are drawn equally wide, whatever they span, so only their own edges can be marked.
      const values =
        this.asked.ranges || !(max > min)
          ? edges.filter((_, i) => i % Math.ceil(edges.length / count) === 0)
          : multiplesWithin(min, max, roundStep(max - min, count));
      const text = this.formatterForEdges(values);
      return values.map((value) => ({
        at: this.placeOf(value),
        text: text(value),
      }));
    };
    const choices = [5, 4, 3, 2].map(ticksFor);
    const fits = (ticks: Tick[]): boolean =>
      ticks.map(({ text }) => text).join('').length <= AXIS_CHARACTERS;
    return choices.find(fits) ?? choices.findLast((ticks) => ticks.length > 0)!;
  }

  /** Where a value lies along the bins, from 0 to 1. */
  placeOf = (value: number): number => {
    const bins = this.asker.answer ?? [];
    const index = bins.findIndex(({ range }) => value <= range[1]);
    if (index < 0) return 1;
    const [from, to] = bins[index]!.range;
    const share =
      from === to ? 0.5 : value === to ? 1 : (value - from) / (to - from) || 0;
    return (index + share) / bins.length;
  };

  heightOf = ({ count }: HistogramBar): number => count / this.counts.at(-1)!;

  // The tests are those that made the bins, so a selection counts exactly what they showed.
  select = (first: number, last = first): void => {
    const bins = this.asker.answer ?? [];
    const low = bins[Math.min(first, last)];
    const high = bins[Math.max(first, last)];
    if (!low || !high) return;
    this.filter.set([
      { op: '>=', value: low.range[0] },
      { op: high === bins.at(-1) ? '<=' : '<', value: high.range[1] },
    ]);
  };

  clear = this.filter.clear;

  toggle = (index: number): void => {
    const { bins } = this.data;
    if (bins.every((bin, at) => bin.isSelected === (at === index)))
      this.clear();
    else this.select(index);
  };

  describe = ({ label, count }: HistogramBar): string =>
    `${label}: ${this.formatCount(count)}`;

  // The chart is one tab stop, at the bin that was focused last.
  isTabStop = (index: number): boolean =>
    index === Math.min(this.focused, this.data.bins.length - 1);

  focus = (index: number): void => {
    this.focused = index;
  };

  <template>
    <Frame @widget={{this}} class="vdv-histogram" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <Chart
          @x={{this.valueTicks}}
          @y={{this.countTicks}}
          @zeroX={{this.placeOf 0}}
        >
          <div
            class="vdv-bins vdv-choices"
            role="toolbar"
            aria-label={{this.words.histogramKeys}}
            {{brush this}}
          >
            {{#each this.data.bins key="@index" as |bin index|}}
              {{#let (this.describe bin) as |description|}}
                <button
                  type="button"
                  class="vdv-bin"
                  title={{description}}
                  aria-label={{description}}
                  aria-pressed={{if bin.isSelected "true" "false"}}
                  tabindex={{if (this.isTabStop index) "0" "-1"}}
                  {{cssValue (this.heightOf bin)}}
                  {{on "focus" (fn this.focus index)}}
                ></button>
              {{/let}}
            {{/each}}
          </div>
        </Chart>
      {{/if}}
    </Frame>
  </template>
}
