import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { cached, tracked } from '@glimmer/tracking';
import type { Field, HistogramQuery, Totals, Value } from '../../model/types';
import { foldText } from '../../model/text';
import type { ViewQueries } from '../../data-view/queries';
import { Asker, type ScopeArguments } from './parts/asker';
import cssValue from './parts/css-value';
import { KPI } from './parts/fields';
import Frame from './parts/frame';
import { fieldName, headingOf } from './parts/names';
import { checkChoice, MOST_ROWS, TOTALS, Widget } from './parts/widget';
import { type FilterArguments, WidgetFilter } from './parts/widget-filter';

const ROWS_PER_REVEAL = 20;

interface CategoriesArguments {
  /** The property whose values are the categories. */
  property: string;
  /** `count` of features, the default, or a total of the KPI. */
  of?: keyof Totals;
  /** How many to list at first; 8 by default. */
  limit?: number;
  /** Display names by category. */
  labels?: Record<string, string>;
  /** The order at first: by `value`, the default, or by `name`. */
  sort?: 'value' | 'name';
}

interface CategoryRow {
  category: Value;
  label: string;
  value: number | null;
  text: string;
  /** Its magnitude as a fraction of the largest. */
  size: number;
  isSelected: boolean;
}

interface CategoriesData {
  /** The largest first. Selected categories are always among them. */
  categories: CategoryRow[];
  /** How many are not listed. */
  more: number;
  toggle: (category: Value) => void;
  clear: () => void;
  /** Lists only the categories whose names hold this text. */
  search: (text: string) => void;
  sortBy: (order: 'value' | 'name') => void;
}

interface Query {
  query: HistogramQuery;
  of: keyof Totals;
  selected: Value[];
  text: string;
  isByName: boolean;
  labels: CategoriesArguments['labels'];
}

interface Answer {
  totals: [category: Value, value: number | null][];
  /** How many match the search, and how many there are. */
  categoryCount: number;
  allCount: number;
}

/** The largest categories of a property. Clicking some of them filters the view. */
export default class Categories extends Widget<
  CategoriesArguments & FilterArguments & ScopeArguments,
  CategoriesData
> {
  protected readonly asker = new Asker<Query, Answer>(this);
  private readonly filter: WidgetFilter = new WidgetFilter(this);
  protected readonly parts = [this.filter];

  @tracked text = '';
  @tracked private revealed = 0;
  @tracked private chosenSort?: 'value' | 'name';

  protected get defaultTitle(): string {
    const { wording } = this;
    const { property = '' } = this.asked;
    return fieldName(wording, { property }) ?? headingOf(wording, property);
  }

  protected get remarks(): (string | undefined)[] {
    const { of = 'count', title } = this.asked;
    const what =
      title || of === 'count' ? [] : [this.words[of], this.measuredName];
    return [...what, this.weighting(of)];
  }

  get isByName(): boolean {
    return (this.chosenSort ?? this.args.sort) === 'name';
  }

  /** A list that shows all of its categories needs no search. */
  get hasTools(): boolean {
    return (
      this.text !== '' ||
      (this.asker.answer?.allCount ?? 0) > (this.args.limit ?? 8)
    );
  }

  get field(): Field {
    return { property: this.args.property };
  }

  protected get measured(): Field | undefined {
    return (this.asked.of ?? 'count') === 'count'
      ? undefined
      : { property: KPI };
  }

  @cached private get selected(): Set<Value> {
    const chosen = this.filter.conditions.filter(({ op }) =>
      /^(in|==)$/.test(op),
    );
    return new Set(chosen.flatMap(({ value }) => value));
  }

  get query(): Query | null {
    const { property: groupBy, of = 'count', scope } = this.args;
    if (!groupBy) throw new Error('Categories needs a @property.');
    const property = checkChoice('of', of, TOTALS) === 'count' ? groupBy : KPI;
    if (this.lacksKpi({ property })) return null;
    return {
      query: {
        property,
        groupBy,
        categorical: true,
        scope,
        ignoreFilter: this.filter.key,
      },
      of,
      selected: [...this.selected],
      text: this.text,
      isByName: this.isByName,
      labels: this.args.labels,
    };
  }

  async ask(
    { query, of, selected, text, isByName }: Query,
    view: ViewQueries,
  ): Promise<Answer> {
    const bins = await view.getHistogram(query);
    const kept = new Set(selected);
    const sought = foldText(text.trim());
    const found = bins.filter(
      ({ category }) =>
        !sought || foldText(this.labelOf(category!)).includes(sought),
    );
    const names = new Intl.Collator(this.host.locale, { numeric: true });
    const totals = found
      .map((bin): Answer['totals'][number] => [
        bin.category!,
        bin.count ? bin[of] : null,
      ])
      .sort(([first, a], [second, b]) =>
        isByName
          ? names.compare(this.labelOf(first), this.labelOf(second))
          : (b ?? -Infinity) - (a ?? -Infinity) || 0,
      )
      .filter(([category], rank) => rank < MOST_ROWS || kept.has(category));
    return { totals, categoryCount: found.length, allCount: bins.length };
  }

  protected get isEmpty(): boolean {
    return this.text === '' && this.data.categories.length === 0;
  }

  private get limit(): number {
    return Math.min((this.args.limit ?? 8) + this.revealed, MOST_ROWS);
  }

  get selectionLabel(): string | undefined {
    const [first, ...others] = this.selected;
    if (first === undefined) return undefined;
    const rest = others.length ? ` +${this.formatCount(others.length)}` : '';
    return this.labelOf(first) + rest;
  }

  @cached get data(): CategoriesData {
    const { selected, limit, toggle, clear, search, sortBy } = this;
    const { totals = [], categoryCount = 0 } = this.asker.answer ?? {};
    const shown = new Map(
      totals.filter(
        ([category], rank) => rank < limit || selected.has(category),
      ),
    );
    const more = categoryCount - shown.size;
    // A selection that has left the view stays listed, so that it can be undone.
    for (const category of selected) {
      if (!shown.has(category) && shown.size < MOST_ROWS) {
        shown.set(category, null);
      }
    }
    const largest = Math.max(
      ...totals.map(([, value]) => Math.abs(value ?? 0)),
    );
    const categories = [...shown].map(([category, value]) => ({
      category,
      value,
      label: this.labelOf(category),
      text: value === null ? '–' : this.formatValue(value),
      size: value ? Math.abs(value) / largest : 0,
      isSelected: selected.has(category),
    }));
    return { categories, more, toggle, clear, search, sortBy };
  }

  get more(): string | false {
    return this.data.more > 0 && this.moreLabel(this.data.more);
  }

  get isAtMostRows(): boolean {
    return this.limit === MOST_ROWS;
  }

  clear = this.filter.clear;

  toggle = (category: Value): void => {
    const next = new Set(this.selected);
    if (!next.delete(category)) next.add(category);
    this.filter.set(next.size ? [{ op: 'in', value: [...next] }] : []);
  };

  search = (text: string): void => {
    this.text = text;
  };

  sortBy = (order: 'value' | 'name'): void => {
    this.chosenSort = order;
  };

  type = ({ target }: Event): void =>
    this.search((target as HTMLInputElement).value);

  toggleSort = (): void => this.sortBy(this.isByName ? 'value' : 'name');

  // The button may go, so the keyboard waits just before the new rows.
  reveal = ({ target }: Event): void => {
    const rows = (
      target as Element
    ).parentElement!.querySelectorAll<HTMLElement>('.vdv-category');
    rows[this.limit - 1]?.focus();
    this.revealed += ROWS_PER_REVEAL;
  };

  private labelOf(category: Value): string {
    const label = this.args.labels?.[String(category)];
    return typeof label === 'string' ? label : String(category);
  }

  <template>
    <Frame @widget={{this}} class="vdv-categories" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        {{#if this.hasTools}}
          <div class="vdv-tools">
            <input
              type="search"
              class="vdv-input"
              value={{this.text}}
              placeholder={{this.words.search}}
              aria-label="{{this.words.search}}: {{this.title}}"
              {{on "input" this.type}}
            />
            <button
              type="button"
              class="vdv-button"
              aria-pressed={{if this.isByName "true" "false"}}
              {{on "click" this.toggleSort}}
            >{{this.words.sortByName}}</button>
          </div>
        {{/if}}
        {{#unless this.data.categories}}<p
            class="vdv-note"
          >{{this.words.noMatch}}</p>{{/unless}}
        <ul class="vdv-list vdv-choices">
          {{#each this.data.categories key="category" as |row|}}
            <li>
              <button
                type="button"
                class="vdv-row vdv-category"
                aria-pressed={{if row.isSelected "true" "false"}}
                {{cssValue row.size}}
                {{on "click" (fn this.toggle row.category)}}
              >
                <span class="vdv-label">{{row.label}}</span>
                <span class="vdv-number">{{row.text}}</span>
              </button>
            </li>
          {{/each}}
        </ul>
        {{#if this.more}}
          <button
            type="button"
            class="vdv-note"
            disabled={{this.isAtMostRows}}
            {{on "click" this.reveal}}
          >{{this.more}}</button>
        {{/if}}
      {{/if}}
    </Frame>
  </template>
}
