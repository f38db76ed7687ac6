import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import type { ReadResult } from 'ember-vector-data-view/read';
import { counted, format } from 'dummy/utils/format';

type Rows = ReadResult['unmatched'];

const PAGE_SIZE = 24;

/** Every row that found no place, a page at a time. */
export default class Unmatched extends Component<{ Args: { rows: Rows } }> {
  /** Another list starts at its first page. */
  @tracked private turned?: { rows: Rows; page: number };

  get page(): number {
    return this.turned?.rows === this.args.rows ? this.turned.page : 1;
  }

  get pages(): number {
    return Math.ceil(this.args.rows.length / PAGE_SIZE);
  }

  get isPaged(): boolean {
    return this.pages > 1;
  }

  get shown(): Rows {
    const end = this.page * PAGE_SIZE;
    return this.args.rows.slice(end - PAGE_SIZE, end);
  }

  private turnTo(page: number): void {
    const { rows } = this.args;
    this.turned = { rows, page: Math.min(Math.max(page, 1), this.pages) };
  }

  isEnd = (step: number): boolean => this.page === (step < 0 ? 1 : this.pages);

  turn = (step: number): void => this.turnTo(this.page + step);

  type = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    this.turnTo(Math.round(input.valueAsNumber) || 1);
    input.valueAsNumber = this.page;
  };

  <template>
    {{! Only the summary of a details element is interactive. }}
    {{! template-lint-disable no-nested-interactive }}
    <details class="unmatched">
      <summary>{{counted @rows.length "row"}} with no place on the map</summary>
      <ul>
        {{#each this.shown as |row|}}
          <li>
            <span>Line {{format row.line}}</span>
            {{#if row.key}}{{row.key}}{{else}}<i>no key</i>{{/if}}
          </li>
        {{/each}}
      </ul>
      {{#if this.isPaged}}
        <div class="pages">
          <button
            type="button"
            class="button"
            disabled={{this.isEnd -1}}
            {{on "click" (fn this.turn -1)}}
          >Previous</button>
          <label>
            Page
            <input
              type="number"
              min="1"
              max={{this.pages}}
              value={{this.page}}
              {{on "change" this.type}}
            />
            of
            {{format this.pages}}
          </label>
          <button
            type="button"
            class="button"
            data-test="next"
            disabled={{this.isEnd 1}}
            {{on "click" (fn this.turn 1)}}
          >Next</button>
        </div>
      {{/if}}
    </details>
  </template>
}
