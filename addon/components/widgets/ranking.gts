import type { RankingRow } from '../../model/types';
import FeatureRows from './parts/feature-rows';
import Frame from './parts/frame';
import {
  type ListingData,
  ListingWidget,
  type RankingQuery,
} from './parts/listing-widget';
import { MOST_ROWS } from './parts/widget';

interface RankingArguments {
  /** How many rows; 10 by default. */
  limit?: number;
}

/** The top features in view, as a table. Pointing at a row outlines its feature on the map. */
export default class Ranking extends ListingWidget<
  RankingArguments,
  ListingData,
  RankingQuery,
  RankingRow[]
> {
  protected get defaultTitle(): string {
    return this.words.ranking;
  }

  protected get labelProperty(): string | undefined {
    return this.args.labelProperty;
  }

  protected get ranked(): RankingRow[] {
    return this.answer ?? [];
  }

  protected get query(): RankingQuery | null {
    const { limit = 10 } = this.args;
    if (limit > MOST_ROWS) {
      throw new Error(`A ranking draws at most ${MOST_ROWS} rows. Use Table.`);
    }
    const query = this.rankingQuery;
    return query && [query[0], { ...query[1], limit }];
  }

  protected ask(query: RankingQuery): Promise<RankingRow[]> {
    return this.view.getRanking(...query);
  }

  <template>
    <Frame @widget={{this}} class="vdv-ranking" ...attributes>
      {{#if (has-block)}}
        {{yield this.listing}}
      {{else}}
        <FeatureRows @widget={{this}} />
      {{/if}}
    </Frame>
  </template>
}
