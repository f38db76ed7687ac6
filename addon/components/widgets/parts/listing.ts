import { cached, tracked } from '@glimmer/tracking';
import type {
  FeatureId,
  Field,
  RankingItem,
  RankingOptions,
  RankingRow,
} from '../../../model/types';
import type { TrackedView } from '../../../ember/view/view';
import type { ScopeArguments } from './asker';
import { ChosenSort } from './chosen-sort';
import { KPI } from './fields';
import type { Wording } from './host';
import {
  type Cell,
  cellWriter,
  headingFor,
  keyOf,
  kpiColumn,
  LABEL,
  type RankingColumn,
  toItem,
} from './items';
import type { WidgetArguments, WidgetPart } from './widget';

type Order = NonNullable<RankingOptions['order']>;
export type RankingQuery = [items: RankingItem[], options: RankingOptions];

export interface ListingArguments extends ScopeArguments {
  /** The columns; by default the KPI alone. */
  items?: readonly RankingColumn[];
  /** The property that names a row. */
  labelProperty?: string;
  order?: Order;
  /** The id of the feature that stays outlined. Leave it out and the widget keeps its own. */
  selected?: FeatureId | null;
  /** Called with the id of the row that was clicked, or `null` when it is clicked again. */
  onSelect?: (id: FeatureId | null) => void;
}

interface ListedFeature {
  id: FeatureId | null;
  label: string;
  isSelected: boolean;
  /** The row as `getRanking` gave it. */
  values: RankingRow;
  /** One for each column. */
  cells: Cell[];
}

export interface ListingData {
  rows: ListedFeature[];
  sortBy: (name: string) => void;
  select: (id: FeatureId | null) => void;
  /** Outlines a feature for the moment; `null` goes back to the selected one. */
  highlight: (id: FeatureId | null) => void;
}

interface Listed {
  readonly args: WidgetArguments & ListingArguments;
  readonly asked: WidgetArguments & ListingArguments;
  readonly wording: Wording;
  readonly view: TrackedView;
  readonly ranked: RankingRow[];
  readonly labelProperty: string | undefined;
  /** A column between the name and the items. */
  readonly detail?: RankingColumn;
  lacksKpi(...fields: Partial<Field>[]): boolean;
}

/** A widget's features in order. It outlines on the map the one that is pointed at. */
export class Listing implements WidgetPart {
  private readonly chosenSort: ChosenSort;
  @tracked private ownSelection: FeatureId | null = null;
  private pointedAt: FeatureId | null = null;
  private outlined: FeatureId | null = null;

  constructor(private readonly widget: Listed) {
    this.chosenSort = new ChosenSort(widget);
  }

  private itemsIn({ items }: ListingArguments): readonly RankingColumn[] {
    return items ?? [{ name: 'value', property: KPI }];
  }

  private columnsIn(args: ListingArguments): readonly RankingColumn[] {
    const { detail } = this.widget;
    return detail ? [detail, ...this.itemsIn(args)] : this.itemsIn(args);
  }

  /** The columns of the rows on show. */
  @cached get columns(): readonly RankingColumn[] {
    return this.columnsFor(this.widget.wording, this.widget.asked);
  }

  /** The columns of an answer, each with its whole heading as its label. */
  columnsFor(wording: Wording, { items }: ListingArguments): RankingColumn[] {
    return this.columnsIn({ items: items ?? [kpiColumn(wording)] }).map(
      (column) => ({ ...column, label: headingFor(wording, column) }),
    );
  }

  get sort(): { name?: string; order: Order } {
    const { widget } = this;
    const chosenSort = this.chosenSort.value;
    const items = this.itemsIn(widget.args);
    const columns = this.columnsIn(widget.args);
    const names = [LABEL, ...columns.map(({ name }) => name)];
    if (chosenSort && names.includes(chosenSort.name)) return chosenSort;
    const column = items.find((item) => item.isDefaultSort) ?? items[0];
    return { name: column?.name, order: this.widget.args.order ?? 'desc' };
  }

  private get selected(): FeatureId | null {
    const isControlled = 'selected' in this.widget.args;
    return isControlled
      ? (this.widget.args.selected ?? null)
      : this.ownSelection;
  }

  /** Of every row. `null` while it needs a KPI. */
  get query(): RankingQuery | null {
    const { labelProperty: property } = this.widget;
    const { name, order } = this.sort;
    const items = [
      ...this.columnsIn(this.widget.args),
      ...(property ? [{ name: LABEL, property }] : []),
    ].map((column) => ({
      ...toItem(column),
      isDefaultSort: column.name === name,
    }));
    const byId = name === LABEL && !property;
    return this.widget.lacksKpi(...items)
      ? null
      : [items, { order, byId, scope: this.widget.args.scope }];
  }

  @cached get data(): ListingData {
    const { selected, sortBy, select, highlight } = this;
    const { wording, asked } = this.widget;
    const writers = this.columns.map((column) =>
      cellWriter(wording, column, asked.format),
    );
    const rows = this.widget.ranked.map(({ [LABEL]: label, ...values }) => ({
      id: values.id,
      label: String(label ?? values.id ?? '–'),
      isSelected: selected !== null && values.id === selected,
      values,
      cells: writers.map((write) => write(values)),
    }));
    return { rows, sortBy, select, highlight };
  }

  watch(): void {
    // A row that goes from under the pointer fires no event.
    const isListed = this.widget.ranked.some(({ id }) => id === this.pointedAt);
    this.highlight(isListed ? this.pointedAt : null);
  }

  release(): void {
    this.outline(null);
    this.chosenSort.release();
  }

  @cached private get textColumns(): string[] {
    return this.columns
      .map(({ name }) => name)
      .filter((name) =>
        this.widget.ranked.some((row) => typeof row[keyOf(name)] === 'string'),
      );
  }

  holdsText = (column: { name: string } | undefined): boolean =>
    this.textColumns.includes(column!.name);

  /** Numbers start from the greatest, and text from A. */
  sortBy = (name: string): void => {
    const { sort } = this;
    const isText = name === LABEL || this.holdsText({ name });
    const isAscending = sort.name === name ? sort.order === 'desc' : isText;
    this.chosenSort.set({ name, order: isAscending ? 'asc' : 'desc' });
  };

  select = (id: FeatureId | null): void => {
    this.ownSelection = id === this.selected ? null : id;
    this.widget.args.onSelect?.(this.ownSelection);
  };

  highlight = (id: FeatureId | null): void => {
    const { selected } = this;
    this.pointedAt = id;
    this.outline(id ?? selected);
  };

  sortOf = (name: string): 'ascending' | 'descending' | undefined =>
    this.sort.name === name ? `${this.sort.order}ending` : undefined;

  private outline(id: FeatureId | null): void {
    if (id !== this.outlined) this.widget.view.highlight((this.outlined = id));
  }
}
