import type { RankingRow } from '../../model/types';
import type { ViewQueries } from '../../data-view/queries';
import { Asker } from './parts/asker';
import FeatureRows from './parts/feature-rows';
import Frame from './parts/frame';
import {
  Listing,
  type ListingArguments,
  type ListingData,
  type RankingQuery,
} from './parts/listing';
import { MOST_ROWS, Widget } from './parts/widget';

interface RankingArguments {
  /** How many rows; 10 by default. */
  limit?: number;
}

/** The top features in view, as a table. Pointing at a row outlines its feature on the map. */
export default class Ranking extends Widget<
  RankingArguments & ListingArguments,
  ListingData
> {
  protected readonly asker = new Asker<RankingQuery, RankingRow[]>(this);
  readonly listing: Listing = new Listing(this);
  protected readonly parts = [this.listing];

  protected get defaultTitle(): string {
    return this.words.ranking;
  }

  get labelProperty(): string | undefined {
    return this.args.labelProperty;
  }

  get ranked(): RankingRow[] {
    return this.asker.answer ?? [];
  }

  protected get isEmpty(): boolean {
    return this.ranked.length === 0;
  }

  get query(): RankingQuery | null {
    const { limit = 10 } = this.args;
    if (limit > MOST_ROWS) {
      throw new Error(`A ranking draws at most ${MOST_ROWS} rows. Use Table.`);
    }
    const query = this.listing.query;
    return query && [query[0], { ...query[1], limit }];
  }

  ask(query: RankingQuery, view: ViewQueries): Promise<RankingRow[]> {
    return view.getRanking(...query);
  }

  <template>
    <Frame @widget={{this}} class="vdv-ranking" ...attributes>
      {{#if (has-block)}}
        {{yield this.listing.data}}
      {{else}}
        <FeatureRows @widget={{this}} @listing={{this.listing}} />
      {{/if}}
    </Frame>
  </template>
}
