import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { cached, tracked } from '@glimmer/tracking';
import type {
  FeatureId,
  RankingItem,
  RankingOptions,
  RankingRow,
} from '../../data-view/shared/types';
import { AskingWidget, fieldIn, KPI } from './parts/asking-widget';
import { formatError, type NumberFormat } from './parts/format';
import Frame from './parts/frame';
import { MOST_ROWS } from './parts/widget';

const LABEL = 'vdv:label';

/** A row's `id` is its feature's, so a column of that name is asked for under another. */
const keyOf = (name: string): string => (name === 'id' ? 'vdv:id' : name);

const PERCENT: NumberFormat = {
  style: 'unit',
  unit: 'percent',
  signDisplay: 'exceptZero',
  maximumFractionDigits: 1,
};

/** A column of the ranking: an item of `getRanking`, with a heading and a way to write its numbers. */
export type RankingColumn = RankingItem & {
  label?: string;
  format?: NumberFormat;
};

type Order = NonNullable<RankingOptions['order']>;
type Query = [items: RankingItem[], options: RankingOptions];

interface RankingArguments {
  /** The columns; by default the KPI alone. */
  items?: readonly RankingColumn[];
  /** The property that names a row; by default its id does. */
  labelProperty?: string;
  /** How many rows; 10 by default. */
  limit?: number;
  order?: Order;
  /** The id of the feature that stays outlined. Leave it out and the widget keeps its own. */
  selected?: FeatureId | null;
  /** Called with the id of the row that was clicked, or `null` when it is clicked again. */
  onSelect?: (id: FeatureId | null) => void;
}

interface RankedFeature {
  id: FeatureId | null;
  label: string;
  isSelected: boolean;
  /** The row as `getRanking` gave it. */
  values: RankingRow;
  /** One for each column. Only growth has a trend. */
  cells: { text: string; trend?: 'up' | 'down' }[];
}

interface RankingData {
  rows: RankedFeature[];
  sortBy: (name: string) => void;
  select: (id: FeatureId | null) => void;
  /** Outlines a feature for the moment; `null` goes back to the selected one. */
  highlight: (id: FeatureId | null) => void;
}

/** The top features in view, as a table. Pointing at a row outlines its feature on the map. */
export default class Ranking extends AskingWidget<
  RankingArguments,
  RankingData,
  Query,
  RankingRow[]
> {
  @tracked private chosenSort?: { name: string; order: Order };
  @tracked private ownSelection: FeatureId | null = null;
  private pointedAt: FeatureId | null = null;
  private outlined: FeatureId | null = null;

  protected get defaultTitle(): string {
    return this.words.ranking;
  }

  get columns(): readonly RankingColumn[] {
    const label = this.words.value;
    return this.args.items ?? [{ name: 'value', property: KPI, label }];
  }

  private get sort(): { name?: string; order: Order } {
    const { columns, chosenSort } = this;
    if (columns.some(({ name }) => name === chosenSort?.name)) {
      return chosenSort!;
    }
    const column = columns.find((item) => item.isDefaultSort) ?? columns[0];
    return { name: column?.name, order: this.args.order ?? 'desc' };
  }

  private get selected(): FeatureId | null {
    const isControlled = 'selected' in this.args;
    return isControlled ? (this.args.selected ?? null) : this.ownSelection;
  }

  protected get query(): Query | null {
    const { labelProperty, limit = 10, scope } = this.args;
    const { name, order } = this.sort;
    if (limit > MOST_ROWS) {
      throw new Error(`A ranking draws at most ${MOST_ROWS} rows.`);
    }
    const items = this.columns.map((column): RankingItem => {
      const wrongFormat = formatError(undefined, column.format);
      if (wrongFormat) throw wrongFormat;
      const item = {
        ...column,
        name: keyOf(column.name),
        isDefaultSort: column.name === name,
      };
      delete item.label;
      delete item.format;
      return item;
    });
    if (labelProperty) items.push({ name: LABEL, property: labelProperty });
    return this.lacksKpi(...items) ? null : [items, { limit, order, scope }];
  }

  protected ask(query: Query): Promise<RankingRow[]> {
    return this.view.getRanking(...query);
  }

  protected get isEmpty(): boolean {
    return !this.answer?.length;
  }

  @cached private get cellWriters(): ((
    row: RankingRow,
  ) => RankedFeature['cells'][number])[] {
    return this.columns.map((column) => {
      const field = fieldIn(column);
      const delta =
        field.delta ?? (field.property === KPI && this.view.kpi?.delta);
      const isPercent = delta && delta.mode !== 'absolute';
      const format = column.format ?? (isPercent ? PERCENT : this.args.format);
      // The last answer is still drawn for a moment before a wrong format is reported.
      const text = this.formatterFor(
        this.view.describe(field),
        formatError(undefined, format) ? undefined : format,
      );
      return ({ [keyOf(column.name)]: value }) => {
        if (typeof value !== 'number') return { text: String(value ?? '–') };
        if (!delta || value === 0) return { text: text(value) };
        return { text: text(value), trend: value > 0 ? 'up' : 'down' };
      };
    });
  }

  @cached get data(): RankingData {
    const { selected, sortBy, select, highlight } = this;
    const rows = (this.answer ?? []).map(({ [LABEL]: label, ...values }) => ({
      id: values.id,
      label: String(label ?? values.id ?? '–'),
      isSelected: selected !== null && values.id === selected,
      values,
      cells: this.cellWriters.map((write) => write(values)),
    }));
    return { rows, sortBy, select, highlight };
  }

  watch(): void {
    // A row that goes from under the pointer fires no event.
    const isListed = this.answer?.some(({ id }) => id === this.pointedAt);
    this.highlight(isListed ? this.pointedAt : null);
    super.watch();
  }

  willDestroy(): void {
    super.willDestroy();
    this.outline(null);
  }

  sortBy = (name: string): void => {
    const { sort } = this;
    const flips = sort.name === name && sort.order === 'desc';
    this.chosenSort = { name, order: flips ? 'asc' : 'desc' };
  };

  select = (id: FeatureId | null): void => {
    this.ownSelection = id === this.selected ? null : id;
    this.args.onSelect?.(this.ownSelection);
  };

  highlight = (id: FeatureId | null): void => {
    const { selected } = this;
    this.pointedAt = id;
    this.outline(id ?? selected);
  };

  sortOf = (name: string): 'ascending' | 'descending' | undefined =>
    this.sort.name === name ? `${this.sort.order}ending` : undefined;

  private outline(id: FeatureId | null): void {
    if (id !== this.outlined) this.view.highlight((this.outlined = id));
  }

  <template>
    <Frame @widget={{this}} class="vdv-ranking" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <table aria-label={{this.title}}>
          <thead>
            <tr>
              <th scope="col">{{this.words.feature}}</th>
              {{#each this.columns key="name" as |column|}}
                <th scope="col" aria-sort={{this.sortOf column.name}}>
                  <button
                    type="button"
                    {{on "click" (fn this.sortBy column.name)}}
                  >{{if column.label column.label column.name}}</button>
                </th>
              {{/each}}
            </tr>
          </thead>
          <tbody>
            {{#each this.data.rows key="id" as |row|}}
              {{! template-lint-disable no-invalid-interactive }}
              <tr
                {{on "mouseenter" (fn this.highlight row.id)}}
                {{on "mouseleave" (fn this.highlight null)}}
                {{on "focusin" (fn this.highlight row.id)}}
                {{on "focusout" (fn this.highlight null)}}
                {{on "click" (fn this.select row.id)}}
              >
                <th scope="row">
                  <button
                    type="button"
                    title={{row.label}}
                    aria-pressed={{if row.isSelected "true" "false"}}
                  >{{row.label}}</button>
                </th>
                {{#each row.cells key="@index" as |cell|}}
                  <td data-trend={{cell.trend}}>{{cell.text}}</td>
                {{/each}}
              </tr>
            {{/each}}
          </tbody>
        </table>
      {{/if}}
    </Frame>
  </template>
}
