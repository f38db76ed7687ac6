import { fn } from '@ember/helper';
import { on } from '@ember/modifier';
import { tracked } from '@glimmer/tracking';
import { modifier } from 'ember-modifier';
import { Highlight } from '../../data-view/paint/highlight';
import { polygonsOf } from '../../model/area';
import { NAME_PREFIX } from '../../model/layer-types';
import type { AnyCondition, Area } from '../../model/types';
import { soon } from '../../ember/soon';
import { circleAround, type Place, radiusOf, radiusTo } from './parts/circle';
import { filterKeysOf } from './parts/filter-keys';
import Frame from './parts/frame';
import { type Pixel, ringOf, simplified, type Tool } from './parts/shapes';
import Sketch, { type Shape } from './parts/sketch';
import { checkChoice, Widget } from './parts/widget';
import type { FilterArguments } from './parts/widget-filter';
import { fill } from './parts/words';

const TOOLS: Tool[] = ['box', 'circle', 'free'];

interface AreaSelectArguments extends FilterArguments {
  /** Which of `box`, `circle` and `free` to offer; by default all. */
  tools?: readonly Tool[];
}

interface AreaSelectData {
  tools: { name: Tool; label: string; isActive: boolean }[];
  area: Area | undefined;
  /** Starts to draw with a tool, or stops if that is the one in use. */
  draw: (tool: Tool) => void;
  clear: () => void;
}

/** Lets a person draw a box, a circle or a free shape on the map, as a filter. */
export default class AreaSelect extends Widget<
  AreaSelectArguments,
  AreaSelectData
> {
  @tracked tool: Tool | null = null;
  /** Where the keyboard was before the drawing took it. */
  private opener: Element | null = null;

  protected get defaultTitle(): string {
    return this.words.area;
  }

  get error(): Error | null {
    try {
      for (const tool of this.args.tools ?? [])
        checkChoice('tools', tool, TOOLS);
      return super.error;
    } catch (wrongArgument) {
      return wrongArgument as Error;
    }
  }

  private get key(): string {
    return this.args.key ?? filterKeysOf(this.view).claim(this, 'area');
  }

  get area(): Area | undefined {
    const conditions: readonly AnyCondition[] =
      this.view.filters[this.key] ?? [];
    return conditions.find((one) => one.op === 'intersects')?.value;
  }

  get selectionLabel(): string | undefined {
    const radius = this.area && radiusOf(this.area);
    return radius ? this.radiusName(radius) : this.area && this.words.drawn;
  }

  protected get remarks(): string[] {
    return (this.area ?? this.tool) ? [this.words.countsWhole] : [];
  }

  private radiusName(metres: number): string {
    const [length, unit] =
      metres < 1000 ? [metres, 'meter'] : [metres / 1000, 'kilometer'];
    const locale = this.wrongFormat ? undefined : this.host.locale;
    const text = length.toLocaleString(locale, { style: 'unit', unit });
    return fill(this.words.radius, text);
  }

  private placeAt = (pixel: Pixel): Place => {
    const { lng, lat } = this.map!.unproject(pixel);
    return [lng, lat];
  };

  private circleOf(path: readonly Pixel[]): [centre: Place, radius: number] {
    const centre = this.placeAt(path[0]!);
    return [centre, radiusTo(centre, this.placeAt(path.at(-1)!))];
  }

  shapeOf = (path: readonly Pixel[]): Shape => {
    if (this.tool !== 'circle') return { ring: ringOf(this.tool!, path) };
    const [centre, radius] = this.circleOf(path);
    const ring = circleAround(centre, radius).map(([lng, lat]): Pixel => {
      const { x, y } = this.map!.project({ lng, lat });
      return [x, y];
    });
    return { ring, size: this.radiusName(radius) };
  };

  get data(): AreaSelectData {
    const { area, draw, clear, words, tool } = this;
    const tools = (this.args.tools ?? TOOLS).map((name) => ({
      name,
      label: words[name],
      isActive: name === tool,
    }));
    return { tools, area, draw, clear };
  }

  draw = (tool: Tool): void => {
    this.opener = document.activeElement;
    this.tool = tool === this.tool ? null : tool;
  };

  clear = (): void => this.args.host.pickFilter([], this.key);

  end = (path?: readonly Pixel[]): void => {
    const { tool } = this;
    this.tool = null;
    (this.opener as HTMLElement | null)?.focus({ preventScroll: true });
    if (!path || !tool) return;
    const ring =
      tool === 'circle'
        ? circleAround(...this.circleOf(path))
        : simplified(ringOf(tool, path)).map(this.placeAt);
    // To about a metre, which is all that a saved state keeps.
    const points = ring.map((place) =>
      place.map((degrees) => Math.round(degrees * 1e5) / 1e5),
    );
    const value: Area = {
      type: 'Polygon',
      coordinates: [[...points, points[0]!]],
    };
    this.args.host.pickFilter([{ op: 'intersects', value }], this.key);
  };

  press = ({ key }: KeyboardEvent): void => {
    if (key === 'Escape' && this.tool) this.end();
  };

  outline = modifier((_: Element, [area]: [Area | undefined]) => {
    const { map, view, key } = this;
    if (!map || !area) return;
    const line = new Highlight(map, `${NAME_PREFIX}${view.id}-${key}`);
    // A new style sweeps the line away.
    const show = (): void => {
      if (!line.isShown)
        line.show({
          points: [],
          lines: polygonsOf(area).flat() as number[][][],
        });
    };
    show();
    map.on('styledata', show);
    return (): void => {
      map.off('styledata', show);
      line.hide();
    };
  });

  willDestroy(): void {
    super.willDestroy();
    const { view, key, area } = this;
    filterKeysOf(view).giveUp(this);
    soon(() => area && !view.isDestroyed && view.setFilter([], key));
  }

  <template>
    <Frame
      @widget={{this}}
      class="vdv-area"
      {{this.outline this.area}}
      {{on "keydown" this.press}}
      ...attributes
    >
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <div class="vdv-tools">
          {{#each this.data.tools key="name" as |tool|}}
            <button
              type="button"
              class="vdv-button"
              aria-pressed={{if tool.isActive "true" "false"}}
              {{on "click" (fn this.draw tool.name)}}
            >{{tool.label}}</button>
          {{/each}}
        </div>
        {{#if this.tool}}<p class="vdv-note">{{this.words.drawHint}}</p>{{/if}}
      {{/if}}
      {{#if this.tool}}
        {{#if this.mapContainer}}
          {{#in-element this.mapContainer insertBefore=null}}
            <Sketch
              @tool={{this.tool}}
              @label={{this.words.drawHint}}
              @shapeOf={{this.shapeOf}}
              @onEnd={{this.end}}
            />
          {{/in-element}}
        {{/if}}
      {{/if}}
    </Frame>
  </template>
}
