import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { tracked } from '@glimmer/tracking';
import { dropTask } from 'ember-concurrency';
import type { RankingRow } from '../../model/types';
import { soon } from '../../ember/soon';
import { fingerprint } from '../../ember/view/fingerprint';
import type { ViewQueries } from '../../data-view/queries';
import { Asker } from './parts/asker';
import { save } from './parts/csv';
import FeatureRows from './parts/feature-rows';
import Frame from './parts/frame';
import { LABEL, type RankingColumn } from './parts/items';
import {
  Listing,
  type ListingArguments,
  type ListingData,
  type RankingQuery,
} from './parts/listing';
import { headingOf, namingProperty } from './parts/names';
import { fileOf } from './parts/table-file';
import { MOST_ROWS, Widget } from './parts/widget';
import { fill } from './parts/words';

const DETAIL = 'vdv:detail';

interface TableArguments {
  /** A property that tells namesakes apart, as a column after the name. */
  detailProperty?: string;
  /** How many rows a page has; 20 by default. */
  pageSize?: number;
  /** The name of the CSV file; by default the layer's. */
  fileName?: string;
}

interface TableData extends ListingData {
  /** How many rows there are on all pages. */
  total: number;
  /** From 0. */
  page: number;
  pages: number;
  goTo: (page: number) => void;
  download: () => void;
}

interface Query {
  ranking: RankingQuery;
  page: number;
  pageSize: number;
}

interface Answer {
  rows: RankingRow[];
  total: number;
  page: number;
}

/** Every feature in view, a page at a time, and as a CSV file. Only one page ever leaves the worker. */
export default class Table extends Widget<
  TableArguments & ListingArguments,
  TableData
> {
  protected readonly asker = new Asker<Query, Answer>(this);
  readonly listing: Listing = new Listing(this);
  protected readonly parts = [this.listing];

  @tracked private chosen?: { page: number; list: string };

  protected get defaultTitle(): string {
    return this.words.table;
  }

  get labelProperty(): string | undefined {
    return namingProperty(this.args.host, this.args.labelProperty);
  }

  get detail(): RankingColumn | undefined {
    const { detailProperty: property } = this.args;
    return property
      ? { name: DETAIL, property, label: headingOf(this.host, property) }
      : undefined;
  }

  get ranked(): RankingRow[] {
    return this.asker.answer?.rows ?? [];
  }

  protected get isEmpty(): boolean {
    return this.ranked.length === 0;
  }

  private get pageSize(): number {
    return this.args.pageSize ?? 20;
  }

  /** A page holds only for the order and the filters that it was chosen under. */
  private get list(): string {
    return fingerprint([this.listing.sort, this.view.filters]);
  }

  watch(): void {
    super.watch();
    const { chosen } = this;
    // Otherwise the page would come back with the old filters.
    if (chosen && chosen.list !== this.list)
      soon(() => chosen === this.chosen && (this.chosen = undefined));
  }

  get query(): Query | null {
    const { pageSize, chosen } = this;
    const ranking = this.listing.query;
    if (!(
      Number.isInteger(pageSize) &&
      pageSize > 0 &&
      pageSize <= MOST_ROWS
    )) {
      throw new Error(
        `@pageSize must be a whole number from 1 to ${MOST_ROWS}.`,
      );
    }
    const page = chosen?.list === this.list ? chosen.page : 0;
    return ranking && { ranking, page, pageSize };
  }

  async ask(query: Query, view: ViewQueries): Promise<Answer> {
    const {
      ranking: [items, options],
      page,
      pageSize: limit,
    } = query;
    const [rows, total] = await Promise.all([
      view.getRanking(items, { ...options, limit, offset: page * limit }),
      view.getCount({ scope: options.scope }),
    ]);
    const last = Math.max(0, Math.ceil(total / limit) - 1);
    return page > last
      ? this.ask({ ...query, page: last }, view)
      : { rows, total, page };
  }

  get data(): TableData {
    const { listing, goTo, download, pageSize } = this;
    const { total = 0, page = 0 } = this.asker.answer ?? {};
    return {
      ...listing.data,
      total,
      page,
      pages: Math.ceil(total / pageSize),
      goTo,
      download,
    };
  }

  get position(): string {
    const { page, rows, total } = this.data;
    const before = page * this.pageSize;
    return fill(
      this.words.page,
      ...[before + 1, before + rows.length, total].map((count) =>
        this.formatCount(count),
      ),
    );
  }

  get failedDownload(): string | undefined {
    return (this.saving.last?.error as Error | null | undefined)?.message;
  }

  goTo = (page: number): void => {
    if (page >= 0 && page < this.data.pages)
      this.chosen = { page, list: this.list };
  };

  turn = (by: number): void => this.goTo(this.data.page + by);

  // The buttons stay enabled at either end, so that the keyboard keeps its place.
  isAtEnd = (by: number): string => {
    const { page, pages } = this.data;
    return String(page + by < 0 || page + by >= pages);
  };

  // A failure shows under the table.
  download = (): void => void this.saving.perform().catch(() => {});

  saving = dropTask(async () => {
    const { view, host, listing, labelProperty } = this;
    // The id of a tile set's layer means nothing to a person.
    const own = view.layers.length > 0 ? host.words.table : view.layer;
    const { items, fileName = `${own}.csv` } = this.args;
    const { value: rows, subject } = await view.getAnswer((asked) =>
      asked.getRanking(...listing.query!),
    );
    const { locale, words, labels } = host;
    const wording = { view: subject!, locale, words, labels };
    const name = labelProperty
      ? [{ name: LABEL, property: labelProperty, label: words.feature }]
      : [];
    const columns = [...name, ...listing.columnsFor(wording, { items })];
    const file = await fileOf(wording, columns, rows);
    save(file, fileName);
  });

  <template>
    <Frame @widget={{this}} class="vdv-table" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <FeatureRows
          @widget={{this}}
          @listing={{this.listing}}
          @sortsByName={{true}}
        />
        <div class="vdv-tools">
          <button
            type="button"
            class="vdv-button vdv-download"
            {{on "click" this.download}}
          >{{this.words.download}}</button>
          <span class="vdv-number" aria-live="polite">{{this.position}}</span>
          <button
            type="button"
            class="vdv-button"
            aria-label={{this.words.previous}}
            aria-disabled={{this.isAtEnd -1}}
            {{on "click" (fn this.turn -1)}}
          >‹</button>
          <button
            type="button"
            class="vdv-button"
            aria-label={{this.words.next}}
            aria-disabled={{this.isAtEnd 1}}
            {{on "click" (fn this.turn 1)}}
          >›</button>
        </div>
        {{#if this.failedDownload}}<p
            class="vdv-note"
            role="alert"
          >{{this.failedDownload}}</p>{{/if}}
      {{/if}}
    </Frame>
  </template>
}
