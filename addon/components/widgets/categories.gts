import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { cached, tracked } from '@glimmer/tracking';
import type {
  Field,
  HistogramQuery,
  Totals,
  Value,
} from '../../data-view/shared/types';
import { KPI } from './parts/asking-widget';
import cssValue from './parts/css-value';
import { FilteringWidget } from './parts/filtering-widget';
import Frame from './parts/frame';
import { checkChoice, MOST_ROWS, TOTALS } from './parts/widget';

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
}

interface Query {
  query: HistogramQuery;
  of: keyof Totals;
  selected: Value[];
}

interface Answer {
  totals: [category: Value, value: number | null][];
  categoryCount: number;
}

/** The largest categories of a property. Clicking some of them filters the view. */
export default class Categories extends FilteringWidget<
  CategoriesArguments,
  CategoriesData,
  Query,
  Answer
> {
  @tracked private revealed = 0;

  protected get defaultTitle(): string {
    return this.args.property;
  }

  protected get field(): Field {
    return { property: this.args.property };
  }

  protected get measured(): Field | undefined {
    return (this.args.of ?? 'count') === 'count'
      ? undefined
      : { property: KPI };
  }

  @cached private get selected(): Set<Value> {
    const chosen = this.conditions.filter(({ op }) => /^(in|==)$/.test(op));
    return new Set(chosen.flatMap(({ value }) => value));
  }

  protected get query(): Query | null {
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
        ignoreFilter: this.key,
      },
      of,
      selected: [...this.selected],
    };
  }

  protected async ask({ query, of, selected }: Query): Promise<Answer> {
    const bins = await this.view.getHistogram(query);
    const kept = new Set(selected);
    const totals = bins
      .map((bin): Answer['totals'][number] => [
        bin.category!,
        bin.count ? bin[of] : null,
      ])
      .sort(([, a], [, b]) => (b ?? -Infinity) - (a ?? -Infinity) || 0)
      .filter(([category], rank) => rank < MOST_ROWS || kept.has(category));
    return { totals, categoryCount: bins.length };
  }

  protected get isEmpty(): boolean {
    return this.data.categories.length === 0;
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
    const { selected, limit, toggle, clear } = this;
    const { totals = [], categoryCount = 0 } = this.answer ?? {};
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
    return { categories, more, toggle, clear };
  }

  get more(): string | false {
    return this.data.more > 0 && this.moreLabel(this.data.more);
  }

  get isAtMostRows(): boolean {
    return this.limit === MOST_ROWS;
  }

  toggle = (category: Value): void => {
    const next = new Set(this.selected);
    if (!next.delete(category)) next.add(category);
    this.filterBy(next.size ? [{ op: 'in', value: [...next] }] : []);
  };

  reveal = (): void => {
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
