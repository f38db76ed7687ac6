import { on } from '@ember/modifier';
import type { TOC } from '@ember/component/template-only';
import { fn } from '@ember/helper';
import Component from '@glimmer/component';
import { modifier } from 'ember-modifier';
import { filterKeysOf } from './filter-keys';
import { type Framed, isLoadFailure } from './widget';

interface FrameSignature {
  Element: HTMLDivElement;
  Args: { widget: Framed };
  Blocks: { default: [] };
}

const NOT_DRAWN = ['layer-hidden', 'outside-zoom-range'];

const watch = modifier((_: Element, [widget]: [Framed]) => widget.watch());
const join = modifier((_: Element, [widget]: [Framed]) =>
  widget.host.addCard(widget),
);

// The button is about to go, and would take the keyboard's place with it.
function pressOnce(action: (() => void) | undefined, event: Event): void {
  (event.target as Element).closest<HTMLElement>('.vdv-widget')?.focus();
  action?.();
}

const Selection: TOC<{
  Args: { label: string; verb: string; onClear?: () => void };
}> = <template>
  <button
    type="button"
    class="vdv-clear"
    {{on "click" (fn pressOnce @onClear)}}
  >
    <span class="vdv-unseen">{{@verb}}</span>
    <span class="vdv-selection">{{@label}}</span>
    <span aria-hidden="true">×</span>
  </button>
</template>;

/** A widget's card: its title, its selection, and what stands in for it when it has nothing to draw. */
export default class Frame extends Component<FrameSignature> {
  get state(): 'error' | 'loading' | 'empty' | 'ready' {
    const { widget } = this.args;
    if (widget.error) return 'error';
    if (!widget.hasLoaded) return 'loading';
    return widget.emptyMessage ? 'empty' : 'ready';
  }

  get isReady(): boolean {
    return this.state === 'ready';
  }

  /** Values that did not come. One card says so for the whole view, and offers to try again. */
  get loadFailure(): Error | undefined {
    const { widget } = this.args;
    const { viewError, host } = widget;
    const error = viewError
      ? host.firstCard === widget && viewError
      : widget.error;
    return error && isLoadFailure(error) ? error : undefined;
  }

  get message(): string | false {
    const { widget } = this.args;
    const { error, hasLoaded, emptyMessage, view, words, host } = widget;
    if (this.loadFailure) return words.failed;
    if (error) return isLoadFailure(error) ? words.unavailable : error.message;
    if (!hasLoaded) return words.loading;
    if (view.diagnostics.some(({ code }) => NOT_DRAWN.includes(code))) {
      return words.notDrawn;
    }
    if (view.status !== 'partial') return emptyMessage;
    if (host.firstCard === widget) return words.partial;
    // What did not load may well be in view.
    return emptyMessage === words.empty ? words.noData : emptyMessage;
  }

  /** Selections that no widget shows would change every number unseen, so the first card owns up to them. */
  get unclaimedKeys(): string[] {
    const { widget } = this.args;
    return widget.host.firstCard === widget
      ? filterKeysOf(widget.view).unclaimed
      : [];
  }

  clearUnclaimed = (): void => {
    for (const key of this.unclaimedKeys)
      this.args.widget.host.pickFilter([], key);
  };

  <template>
    <div
      class="vdv-widget"
      role="group"
      tabindex="-1"
      aria-label={{@widget.title}}
      aria-busy={{if @widget.isLoading "true" "false"}}
      data-state={{this.state}}
      {{join @widget}}
      {{watch @widget}}
      ...attributes
    >
      <div class="vdv-header">
        <span class="vdv-title">{{@widget.title}}</span>
        {{#if @widget.selectionLabel}}
          <Selection
            @label={{@widget.selectionLabel}}
            @verb={{@widget.words.clear}}
            @onClear={{@widget.clear}}
          />
        {{/if}}
      </div>
      {{#if this.isReady}}
        {{yield}}
        {{#if @widget.caption}}<p
            class="vdv-caption"
          >{{@widget.caption}}</p>{{/if}}
      {{/if}}
      {{#if this.unclaimedKeys}}
        <Selection
          @label={{@widget.words.otherFilters}}
          @verb={{@widget.words.clear}}
          @onClear={{this.clearUnclaimed}}
        />
      {{/if}}
      <div role="status">
        {{#if this.message}}<p class="vdv-message">{{this.message}}</p>{{/if}}
      </div>
      {{#if this.loadFailure}}
        <div class="vdv-failure">
          <button
            type="button"
            class="vdv-button"
            {{on "click" (fn pressOnce @widget.retry)}}
          >{{@widget.words.retry}}</button>
          <details class="vdv-note">
            <summary>{{@widget.words.cause}}</summary>
            {{this.loadFailure.message}}
          </details>
        </div>
      {{/if}}
    </div>
  </template>
}
