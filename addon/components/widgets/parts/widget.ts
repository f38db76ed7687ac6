import Component from '@glimmer/component';
import { cached } from '@glimmer/tracking';
import type { Field } from '../../../model/types';
import type { Subject } from '../../../data-view/readings';
import type { MapApi } from '../../../data-view/map/types';
import type { TrackedView } from '../../../ember/view/view';
import type { Asker } from './asker';
import { KPI } from './fields';
import {
  edgeFormatter,
  formatError,
  formatter,
  type Formatter,
  type NumberFormat,
  rangeNamer,
} from './format';
import type { WidgetHost, Wording } from './host';
import { comparedPeriod, fieldName, givenName, inherited } from './names';
import {
  type Notation,
  notationOf,
  valueFormatter,
  withUnit,
} from './notation';
import { type AllWords, fill } from './words';

/** The longest list that a widget draws. */
export const MOST_ROWS = 200;

export const TOTALS = ['count', 'sum', 'avg', 'min', 'max'];

export const isLoadFailure = ({ name }: Error): boolean => name === 'LoadError';

export interface WidgetArguments {
  host: WidgetHost;
  /** The heading, and the name that a screen reader gives the widget. */
  title?: string;
  /** How values are written. */
  format?: NumberFormat;
}

/** The signature of a widget with these further arguments, whose block is given `Data`. */
export interface WidgetSignature<Arguments, Data> {
  Element: HTMLDivElement;
  Args: WidgetArguments & Arguments;
  Blocks: { default: [data: Data] };
}

/** What the frame around a widget needs to know of it. */
export interface Framed {
  readonly view: TrackedView;
  readonly host: WidgetHost;
  readonly words: AllWords;
  /** A line under the title. */
  readonly caption?: string;
  readonly title: string;
  readonly hasLoaded: boolean;
  readonly isLoading: boolean;
  readonly viewError: Error | null;
  readonly error: Error | null;
  readonly emptyMessage: string | false;
  readonly selectionLabel?: string;
  clear?: () => void;
  retry: () => void;
  watch(): void;
}

/** Something that a widget holds on the view, such as a filter or an outline. */
export interface WidgetPart {
  watch(): void;
  release(): void;
}

/** What all widgets share: their view, their states, and their way of writing numbers. */
export abstract class Widget<Arguments, Data>
  extends Component<WidgetSignature<Arguments, Data>>
  implements Framed
{
  protected abstract readonly defaultTitle: string;
  /** For a widget that needs more than the view's readings. */
  protected readonly asker?: Asker<unknown, unknown>;
  protected readonly parts: WidgetPart[] = [];
  private lastFailure: Error | null = null;

  protected get given(): WidgetArguments & Arguments {
    return this.args;
  }

  /** The arguments that the figures on show answer. Name and write figures by these, and by `wording`. */
  @cached get asked(): WidgetArguments & Arguments {
    return (this.asker?.earlierArgs as typeof this.given) ?? this.given;
  }

  protected get subject(): Subject | null | undefined {
    return this.asker?.subject;
  }

  /** The host, with what the figures on show are of in place of the view's newer state. */
  @cached get wording(): Wording {
    const { view, locale, words, labels } = this.host;
    return { view: this.subject ?? view, locale, words, labels };
  }

  get view(): TrackedView {
    return this.given.host.view;
  }

  get host(): WidgetHost {
    return this.given.host;
  }

  get map(): MapApi | null {
    return this.view.map as MapApi | null;
  }

  get mapContainer(): HTMLElement | undefined {
    return this.view.hasData ? this.map?.getContainer() : undefined;
  }

  get words(): AllWords {
    return this.given.host.words;
  }

  get title(): string {
    return this.asked.title ?? this.defaultTitle;
  }

  get caption(): string {
    const { remarks, title, measuredName: name, measured, wording } = this;
    const { delta, over } = measured ? inherited(wording, measured) : {};
    // No title of the app's can say that a person has chosen a change or a period.
    const isUnsaid =
      name && (delta ?? over) && ![title, ...remarks].join().includes(name);
    return [
      isUnsaid && withUnit(name, this.notation),
      ...remarks,
      this.asker?.isPartial && this.words.loadedOnly,
    ]
      .filter(Boolean)
      .join(' · ');
  }

  /** What the widget has to say under its figures. */
  protected get remarks(): (string | false | undefined)[] {
    return [];
  }

  get hasLoaded(): boolean {
    return this.asker ? this.asker.answer !== undefined : this.view.hasData;
  }

  get isLoading(): boolean {
    return this.view.isLoading || Boolean(this.asker?.isBehind);
  }

  /**
   * A failure to load stands until the next try ends. A card that changed
   * meanwhile could resize the map, which tries again, and so on without end.
   */
  get viewError(): Error | null {
    const { error, isLoading } = this.view;
    if (!isLoading)
      // eslint-disable-next-line ember/no-side-effects -- It is not tracked, so no render follows.
      this.lastFailure = error && isLoadFailure(error) ? error : null;
    return error ?? this.lastFailure;
  }

  get error(): Error | null {
    return this.viewError ?? this.wrongFormat ?? this.asker?.failure ?? null;
  }

  /** What to say instead of drawing, when there is nothing to draw. */
  get emptyMessage(): string | false {
    if (this.asker?.answer === null) return this.words.noKpi;
    return this.isEmpty && this.whyEmpty;
  }

  protected get isEmpty(): boolean {
    return false;
  }

  @cached protected get wrongFormat(): Error | null {
    return formatError(this.host.locale, this.asked.format);
  }

  @cached protected get formatValue(): Formatter {
    if (this.wrongFormat) return String;
    return valueFormatter(this.host.locale, this.notation);
  }

  /** The field whose values the widget writes, if it writes any. */
  protected get measured(): Field | undefined {
    return undefined;
  }

  @cached protected get notation(): Notation {
    if (this.wrongFormat) return {};
    return notationOf(this.wording, this.measured, this.asked.format);
  }

  @cached protected get formatCount(): Formatter {
    return this.wrongFormat ? String : formatter(this.given.host.locale);
  }

  /** Called after rendering, and again whenever anything that it read has changed. */
  watch(): void {
    for (const part of this.parts) part.watch();
    if (this.asker && this.view.hasData) void this.asker.refresh();
  }

  // A failure shows in `error` again.
  retry = (): void => {
    if (this.viewError) this.view.refreshTask.perform().catch(() => {});
    else void this.asker?.refresh();
  };

  willDestroy(): void {
    super.willDestroy();
    for (const part of this.parts) part.release();
  }

  /** Whether a query about these fields must wait for a KPI to be chosen. */
  lacksKpi(...fields: Partial<Field>[]): boolean {
    return !this.view.kpi && fields.some((f) => (f.property ?? KPI) === KPI);
  }

  protected formatterForEdges(edges: readonly number[]): Formatter {
    if (this.wrongFormat) return String;
    const { given, format } = this.notation;
    // A measure's few decimals could blur its edges, so only a format that says more is used.
    const saysMore =
      typeof format === 'function' || (format?.style ?? format?.notation);
    return edgeFormatter(
      this.host.locale,
      given ?? (saysMore ? format : undefined),
      edges,
    );
  }

  protected namerOfRanges(
    edges: readonly number[],
  ): (from: number, to: number) => string {
    return rangeNamer(edges, this.formatterForEdges(edges), this.words);
  }

  protected get measuredName(): string | undefined {
    return this.measured && fieldName(this.wording, this.measured);
  }

  /** What a statistic of the measured field is weighted by, if it is. */
  protected weighting(statistic: string): string | undefined {
    const { wording, measured } = this;
    const weight = measured && wording.view.describe(measured).weight;
    if (!weight || !/^(avg|median|stddev)$/.test(statistic)) return undefined;
    return fill(this.words.weightedBy, givenName(wording, weight) ?? weight);
  }

  /** Why there is nothing to draw: nothing is there, the filters leave nothing, or what they leave has no values. */
  protected get whyEmpty(): string {
    const { view, words, wording } = this;
    if (!view.count && !view.hasOnlyNulls)
      return view.isAnyInView ? words.filteredOut : words.empty;
    const lacksPeriod =
      comparedPeriod(wording, wording.view.kpi ?? {}) === null;
    return lacksPeriod ? words.noComparison : words.noData;
  }

  protected moreLabel(count: number): string {
    return fill(this.words.more, this.formatCount(count));
  }
}

/** Throws unless a widget's argument is one of the valid choices. */
export function checkChoice<Choice extends string>(
  name: string,
  value: Choice,
  choices: readonly string[],
): Choice {
  if (choices.includes(value)) return value;
  const given = value === undefined ? 'missing' : `"${value}"`;
  throw new Error(
    `@${name} is ${given}, but must be one of: ${choices.join(', ')}.`,
  );
}
