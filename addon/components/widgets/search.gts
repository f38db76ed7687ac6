import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { guidFor } from '@ember/object/internals';
import { tracked } from '@glimmer/tracking';
import { didCancel, restartableTask } from 'ember-concurrency';
import type { FeatureId, MatchesQuery, Value } from '../../model/types';
import { Asker, type ScopeArguments } from './parts/asker';
import Frame from './parts/frame';
import { headingOf } from './parts/names';
import { MOST_ROWS, Widget } from './parts/widget';

const WORLD = [-180, -85, 180, 85];
/** How close the map comes to a point or a small shape, unless it is closer already. */
const CLOSE_ZOOM = 8;

interface SearchArguments {
  /** The property to search. */
  property: string;
  /** A property that tells namesakes apart. */
  detailProperty?: string;
  /** Further properties to search, which are shown beside the name. */
  otherProperties?: readonly string[];
  /** How many matches to list; 8 by default. */
  limit?: number;
  /** Called with the id of the feature that was picked, or `null` when the search is cleared. */
  onSelect?: (id: FeatureId | null) => void;
}

interface Match {
  id: FeatureId | null;
  label: string;
  detail: string;
}

interface SearchData {
  text: string;
  matches: Match[];
  search: (text: string) => void;
  pick: (match: Match) => void;
}

/** Finds features by a property. Picking one outlines it, and moves the map to it. */
export default class Search extends Widget<
  SearchArguments & ScopeArguments,
  SearchData
> {
  protected readonly asker = new Asker<MatchesQuery, Match[]>(this);

  @tracked text = '';
  @tracked private isOpen = false;
  @tracked private active = 0;
  private picked: FeatureId | null = null;

  readonly listId = `${guidFor(this)}-matches`;

  protected get defaultTitle(): string {
    return this.words.search;
  }

  get query(): MatchesQuery {
    const {
      property,
      detailProperty,
      otherProperties,
      scope = 'all',
    } = this.args;
    if (!property) throw new Error('Search needs a @property.');
    const fields = [property, otherProperties ?? [], detailProperty || []]
      .flat()
      .map((one, i) => ({ name: `text${i}`, property: one }));
    const text = this.isOpen ? this.text.trim() : '';
    // One more than are listed tells whether there are more.
    const limit = this.limit + 1;
    return {
      property,
      detailProperty,
      otherProperties,
      text,
      fields,
      scope,
      limit,
    };
  }

  private get limit(): number {
    return Math.min(this.args.limit ?? 8, MOST_ROWS);
  }

  /** Nothing is fetched until someone types. */
  async ask(query: MatchesQuery): Promise<Match[]> {
    const found = query.text ? await this.view.getMatches(query) : [];
    return found.map((record) => {
      const [label, ...details] = query.fields!.map(
        ({ name }) => record[name] as Value | null,
      );
      return {
        id: record.id,
        label: String(label ?? record.id ?? ''),
        detail: details.filter((one) => one !== null).join(', '),
      };
    });
  }

  get data(): SearchData {
    const { text, search, pick, isOpen } = this;
    const { answer } = this.asker;
    const matches = (isOpen && answer?.slice(0, this.limit)) || [];
    return { text, search, pick, matches };
  }

  get hasMore(): boolean {
    return this.isOpen && (this.asker.answer?.length ?? 0) > this.limit;
  }

  get noMatch(): string | false {
    const { view, words, isOpen, text, data } = this;
    const { isAsking } = this.asker;
    if (!isOpen || !text.trim() || isAsking || data.matches.length > 0)
      return false;
    if (Object.keys(view.filters).length > 0) return words.noMatchFiltered;
    const isPartial = view.diagnostics.some(
      ({ code }) => code === 'scope-partial',
    );
    return isPartial ? words.noMatchLoaded : words.noMatch;
  }

  get activeId(): string | undefined {
    return this.data.matches[this.active] && this.idOf(this.active);
  }

  idOf = (index: number): string => `${this.listId}-${index}`;
  isActive = (index: number): string => String(index === this.active);

  search = (text: string): void => {
    [this.text, this.isOpen, this.active] = [text, true, 0];
    if (text === '' && this.picked !== null) this.select(null);
  };

  pick = ({ id, label }: Match): void => {
    [this.text, this.isOpen] = [label, false];
    this.select(id);
    // A failure of the view shows in the card.
    if (id !== null)
      this.moving
        .perform(id)
        .catch(
          (error: Error) =>
            didCancel(error) || this.view.error || reportError(error),
        );
  };

  type = ({ target }: Event): void =>
    this.search((target as HTMLInputElement).value);

  close = (): void => {
    this.isOpen = false;
  };

  /** The field keeps the focus while a match is pressed. */
  keepFocus = (event: Event): void => event.preventDefault();

  press = (event: KeyboardEvent): void => {
    const { matches } = this.data;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const match = matches[this.active];
    if (event.isComposing) return;
    if (step) {
      this.isOpen = true;
      this.active = (this.active + step + matches.length) % matches.length || 0;
    } else if (event.key === 'Enter' && this.isOpen) this.pickActive();
    else if (event.key === 'Escape' && match) this.close();
    else return;
    event.preventDefault();
  };

  willDestroy(): void {
    super.willDestroy();
    if (this.picked !== null) this.view.highlight(null);
  }

  /** The list on show may be of an earlier text. */
  private pickActive(): void {
    const { query, active, text } = this;
    // A failure shows in the card.
    this.ask(query).then(
      (matches) => {
        if (matches[active] && text === this.text && !this.isDestroying)
          this.pick(matches[active]);
      },
      () => {},
    );
  }

  private select(id: FeatureId | null): void {
    this.view.highlight((this.picked = id));
    this.args.onSelect?.(id);
  }

  private moving = restartableTask(async (id: FeatureId) => {
    const { view } = this;
    const map = this.map!;
    const maxZoom = Math.max(CLOSE_ZOOM, map.getZoom());
    let bounds = await view.getBounds(id);
    if (!bounds) {
      // Only the tiles know where a feature is, so the map first shows them all.
      const { bounds: whole = WORLD, minzoom = 0 } = map.getSource(
        map.getLayer(view.layer!)!.source!,
      )!;
      const camera = map.cameraForBounds(whole);
      map.jumpTo({ ...camera, zoom: Math.max(minzoom, camera?.zoom ?? 0) });
      bounds = await view.getBounds(id);
    }
    const canvas = map.getCanvas();
    canvas.scrollIntoView({ block: 'nearest' });
    const padding = Math.min(canvas.clientWidth, canvas.clientHeight) / 4;
    if (bounds) map.fitBounds(bounds, { padding, maxZoom, duration: 600 });
    // The tiles that have come hold a finer outline.
    bounds = await view.getBounds(id);
    if (bounds) map.fitBounds(bounds, { padding, maxZoom, duration: 150 });
    view.highlight(this.picked);
  });

  <template>
    <Frame @widget={{this}} class="vdv-search" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <input
          type="search"
          class="vdv-input"
          role="combobox"
          autocomplete="off"
          value={{this.text}}
          placeholder={{headingOf this.host @property}}
          aria-label={{this.title}}
          aria-autocomplete="list"
          aria-controls={{this.listId}}
          aria-expanded={{if this.data.matches "true" "false"}}
          aria-activedescendant={{this.activeId}}
          {{on "input" this.type}}
          {{on "keydown" this.press}}
          {{on "blur" this.close}}
        />
        {{! template-lint-disable no-pointer-down-event-binding no-invalid-interactive }}
        <div
          id={{this.listId}}
          role="listbox"
          aria-label={{this.title}}
          hidden={{if this.data.matches false true}}
          {{on "mousedown" this.keepFocus}}
        >
          {{#each this.data.matches key="@index" as |match index|}}
            <div
              id={{this.idOf index}}
              class="vdv-row"
              role="option"
              aria-selected={{this.isActive index}}
              {{on "click" (fn this.pick match)}}
            >
              <span class="vdv-label">{{match.label}}</span>
              <span class="vdv-number">{{match.detail}}</span>
            </div>
          {{/each}}
          {{#if this.hasMore}}<p
              class="vdv-note"
              aria-hidden="true"
            >{{this.words.moreMatches}}</p>{{/if}}
        </div>
        <div aria-live="polite">{{#if this.hasMore}}<span
              class="vdv-unseen"
            >{{this.words.moreMatches}}</span>{{/if}}{{#if this.noMatch}}<p
              class="vdv-note"
            >{{this.noMatch}}</p>{{/if}}</div>
      {{/if}}
    </Frame>
  </template>
}
