import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { modifier } from 'ember-modifier';
import type { Framed } from './widget';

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

  get message(): string | false {
    const { widget } = this.args;
    const { error, hasLoaded, emptyMessage, view, words, host } = widget;
    if (error) return error.message;
    if (!hasLoaded) return words.loading;
    if (view.diagnostics.some(({ code }) => NOT_DRAWN.includes(code))) {
      return words.notDrawn;
    }
    if (view.status !== 'partial') return emptyMessage;
    if (host.firstCard === widget) return words.partial;
    // What did not load may well be in view.
    return emptyMessage === words.empty ? words.noData : emptyMessage;
  }

  // The button is about to go, and would take the keyboard's place with it.
  clear = (event: Event): void => {
    (event.target as Element).closest<HTMLElement>('.vdv-widget')?.focus();
    this.args.widget.clear?.();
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
          <button type="button" class="vdv-clear" {{on "click" this.clear}}>
            <span class="vdv-unseen">{{@widget.words.clear}}</span>
            <span class="vdv-selection">{{@widget.selectionLabel}}</span>
            <span aria-hidden="true">×</span>
          </button>
        {{/if}}
      </div>
      {{#if this.isReady}}
        {{yield}}
        {{#if @widget.caption}}<p
            class="vdv-caption"
          >{{@widget.caption}}</p>{{/if}}
      {{/if}}
      <div role="status">
        {{#if this.message}}<p class="vdv-message">{{this.message}}</p>{{/if}}
      </div>
    </div>
  </template>
}
