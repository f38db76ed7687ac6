import { on } from '@ember/modifier';
import Component from '@glimmer/component';
import { cached, tracked } from '@glimmer/tracking';
import { modifier } from 'ember-modifier';
import { hasArea, type Pixel, type Tool } from './shapes';

/** In pixels: how far an arrow key moves, and how far a pointer does before it adds a corner. */
const KEY_STEP = 12;
const LEAST_MOVE = 3;
const ARROWS: Record<string, Pixel> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export interface Shape {
  ring: readonly Pixel[];
  /** Its size in words, which is shown where the drawing began. */
  size?: string;
}

interface SketchArguments {
  tool: Tool;
  label: string;
  shapeOf: (path: readonly Pixel[]) => Shape;
  /** Called with the path that was drawn, or with none if the drawing was given up. */
  onEnd: (path?: readonly Pixel[]) => void;
}

/** A sheet over the map that takes one shape from the pointer or the keyboard, so the map stays still meanwhile. */
export default class Sketch extends Component<{ Args: SketchArguments }> {
  @tracked private path: Pixel[] = [];
  /** The keyboard's place. */
  @tracked private cursor?: Pixel;
  private isDragging = false;

  @cached get shape(): (Shape & { x: number; y: number }) | undefined {
    const { path, cursor } = this;
    if (!path[0]) return undefined;
    const [x, y] = path[0];
    return { x, y, ...this.args.shapeOf(cursor ? [...path, cursor] : path) };
  }

  get outline(): string {
    return this.shape ? `M${this.shape.ring.join('L')}Z` : '';
  }

  get crosshair(): string {
    return this.cursor ? `M${this.cursor.join()}m-9 0h18m-9-9v18` : '';
  }

  // On a phone the map may be far from the button.
  focus = modifier((sheet: SVGElement) => {
    sheet.scrollIntoView({ block: 'nearest' });
    sheet.focus({ preventScroll: true });
  });

  point = (event: PointerEvent): void => {
    const sheet = event.currentTarget as SVGElement;
    const { left, top, width } = sheet.getBoundingClientRect();
    // The page may be scaled.
    const scale = sheet.clientWidth / width;
    const at: Pixel = [
      (event.clientX - left) * scale,
      (event.clientY - top) * scale,
    ];
    if (event.type === 'pointerdown' && !event.button) {
      [this.isDragging, this.path, this.cursor] = [true, [at], undefined];
      if (event.isTrusted) sheet.setPointerCapture(event.pointerId);
    }
    if (!this.isDragging) return;
    if (this.isNew(at)) this.path = [...this.path, at];
    if (event.type === 'pointerup') this.finish();
  };

  cancel = (): void => this.args.onEnd();

  press = (event: KeyboardEvent): void => {
    const { clientWidth, clientHeight } = event.currentTarget as SVGElement;
    const [x, y] = this.cursor ?? [clientWidth / 2, clientHeight / 2];
    const arrow = ARROWS[event.key];
    if (arrow) {
      const step = KEY_STEP * (event.shiftKey ? 5 : 1);
      const within = (at: number, end: number): number =>
        Math.max(0, Math.min(end, at));
      this.cursor = [
        within(x + arrow[0] * step, clientWidth),
        within(y + arrow[1] * step, clientHeight),
      ];
    } else if (event.key === 'Enter' || event.key === ' ') {
      const isCorner = this.isNew((this.cursor = [x, y]));
      if (isCorner) this.path = [...this.path, [x, y]];
      if (!isCorner || (this.args.tool !== 'free' && this.path.length > 1))
        this.finish();
    } else if (event.key === 'Escape') this.cancel();
    else return;
    event.preventDefault();
  };

  private isNew([x, y]: Pixel): boolean {
    const last = this.path.at(-1);
    return !last || Math.hypot(x - last[0], y - last[1]) >= LEAST_MOVE;
  }

  private finish(): void {
    const { path } = this;
    [this.isDragging, this.path] = [false, []];
    if (hasArea(this.args.shapeOf(path).ring)) this.args.onEnd(path);
  }

  <template>
    {{! template-lint-disable no-pointer-down-event-binding }}
    <svg
      class="vdv-sketch"
      role="application"
      tabindex="0"
      aria-label={{@label}}
      {{this.focus}}
      {{on "pointerdown" this.point}}
      {{on "pointermove" this.point}}
      {{on "pointerup" this.point}}
      {{on "pointercancel" this.cancel}}
      {{on "keydown" this.press}}
    >
      <path d={{this.outline}} />
      <path d={{this.crosshair}} />
      <text
        x={{this.shape.x}}
        y={{this.shape.y}}
        aria-live="polite"
      >{{this.shape.size}}</text>
    </svg>
  </template>
}
