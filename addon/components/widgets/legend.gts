import { cached } from '@glimmer/tracking';
import { isTimeLevel } from '../../model/time-level';
import type {
  Aggregates,
  Field,
  LegendEntry,
  SizeEntry,
} from '../../model/types';
import type { Subject } from '../../data-view/readings';
import { stylesIn } from '../../data-view/style-checks';
import type { ViewQueries } from '../../data-view/queries';
import { Asker, type ScopeArguments } from './parts/asker';
import cssValue from './parts/css-value';
import { isKpi, KPI } from './parts/fields';
import Frame from './parts/frame';
import { fieldName } from './parts/names';
import { notationOf, withUnit } from './parts/notation';
import { Widget } from './parts/widget';

interface LegendArguments {
  /** The most classes to list; 20 by default. */
  limit?: number;
}

interface LegendData {
  /** The classes, and last the features with no data, if there are any. */
  entries: (LegendEntry & { label: string })[];
  /** How many classes the limit left out. */
  more: number;
  /** For a style of sizes. */
  sizeKey?: {
    title: string;
    shape: 'circle' | 'line';
    entries: (SizeEntry & { label: string })[];
  };
}

/** The map's colours, with what each stands for and how many features in view have it. */
export default class Legend extends Widget<
  LegendArguments & ScopeArguments,
  LegendData
> {
  protected readonly asker = new Asker<Field, Aggregates | null>(this);

  protected get defaultTitle(): string {
    return this.titleOf(this.measured);
  }

  /** The classes come with the view's own numbers. Only another field's summary is asked for. */
  protected get subject(): Subject | null {
    return this.view.subject;
  }

  get hasLoaded(): boolean {
    return this.subject !== null;
  }

  private titleOf(field: Field): string {
    const { wording, memberNames, wrongFormat } = this;
    const name =
      fieldName(wording, field, memberNames || undefined) ?? this.words.legend;
    return withUnit(
      name,
      wrongFormat ? {} : notationOf(wording, field, this.args.format),
    );
  }

  /** In a cube with no level of measures, the KPI's members say what it is. */
  private get memberNames(): string {
    const { view } = this.wording;
    const { coordinates, dict } = view;
    return Object.entries((isKpi(this.measured) && coordinates) || {})
      .filter(([level]) => !isTimeLevel(level, dict![level]!))
      .map(([level, member]) => view.labelOf(level, member))
      .join(', ');
  }

  private get sizeKey(): LegendData['sizeKey'] {
    const { sizes } = this.view;
    const sized = stylesIn(this.wording.view.style).find(
      (one) => 'size' in one,
    );
    if (!sized || sizes.length === 0) return undefined;
    const isRadius = /(radius|size)$/.test(sized.property);
    return {
      title: this.titleOf(sized.field ?? { property: KPI }),
      shape: isRadius ? 'circle' : 'line',
      entries: sizes.map((entry) => ({
        ...entry,
        label: this.formatCount(entry.value),
      })),
    };
  }

  protected get measured(): Field {
    const styles = stylesIn(this.wording.view.style);
    const classed = styles.find((one) => 'breaks' in one || 'classify' in one);
    return (classed ?? styles[0])?.field ?? { property: KPI };
  }

  get query(): Field | null {
    return this.lacksKpi(this.measured) ? null : this.measured;
  }

  async ask(field: Field, view: ViewQueries): Promise<Aggregates | null> {
    return isKpi(field) ? null : view.getAggs(field);
  }

  protected get isEmpty(): boolean {
    return this.data.entries.length === 0 && !this.data.sizeKey;
  }

  get emptyMessage(): string | false {
    const { view, words } = this;
    if (!this.query) return words.noKpi;
    if (!this.isEmpty) return false;
    return view.count ? words.noClasses : this.whyEmpty;
  }

  @cached get data(): LegendData {
    const { legend, noDataColor } = this.view;
    const summary = isKpi(this.measured)
      ? this.view.summary
      : this.asker.answer;
    const shown = legend.slice(0, this.args.limit ?? 20);
    const edges = shown.flatMap((entry) => entry.range ?? []);
    const nameRange = this.namerOfRanges(edges);

    const entries = shown.map((entry, index) => {
      if (!entry.range) return { ...entry, label: String(entry.category) };
      let [from, to] = entry.range;
      // The end classes also hold whatever lies beyond them, and then say so.
      if (legend.length > 1) {
        if (index === 0 && (summary?.min ?? from) < from) from = -Infinity;
        if (index === legend.length - 1 && (summary?.max ?? to) > to) {
          to = Infinity;
        }
      }
      return { ...entry, label: nameRange(from, to) };
    });
    if (legend.length > 0 && summary?.missing && noDataColor) {
      const label = this.words.noData;
      entries.push({ label, color: noDataColor, count: summary.missing });
    }
    return {
      entries,
      more: legend.length - shown.length,
      sizeKey: this.sizeKey,
    };
  }

  get more(): string | false {
    return this.data.more > 0 && this.moreLabel(this.data.more);
  }

  countText = (count: number): string => this.formatCount(count);

  <template>
    <Frame @widget={{this}} class="vdv-legend" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        {{#if this.data.entries}}<div
            class="vdv-heading"
          >{{this.words.inView}}</div>{{/if}}
        <ul class="vdv-list">
          {{#each this.data.entries key="@index" as |entry|}}
            <li class="vdv-row">
              <span class="vdv-swatch" {{cssValue entry.color}}></span>
              <span class="vdv-label">{{entry.label}}</span>
              <span class="vdv-number">{{this.countText entry.count}}</span>
            </li>
          {{/each}}
        </ul>
        {{#if this.more}}<p class="vdv-note">{{this.more}}</p>{{/if}}
        {{#let this.data.sizeKey as |key|}}
          {{#if key}}
            <p class="vdv-note">{{key.title}}</p>
            <div class="vdv-sizes" data-shape={{key.shape}}>
              {{#each key.entries key="@index" as |entry|}}
                <span {{cssValue entry.size}}>{{entry.label}}</span>
              {{/each}}
            </div>
          {{/if}}
        {{/let}}
      {{/if}}
    </Frame>
  </template>
}
