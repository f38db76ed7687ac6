import Component from '@glimmer/component';
import { tracked } from '@glimmer/tracking';
import { modifier } from 'ember-modifier';
import { milliseconds } from 'dummy/utils/format';

const FRAMES_SHOWN = 90;
const READING_MS = 500;
/** A frame this long is a stutter that people notice, and one twice as long fills the chart. */
const SLOW_MS = 34;
const TOP_MS = 2 * SLOW_MS;

function bars(frames: number[], isSlow: boolean): string {
  return frames
    .map((ms, i) =>
      ms > SLOW_MS === isSlow
        ? `M${i + 0.5} 1v-${Math.min(1, ms / TOP_MS).toFixed(2)}`
        : '',
    )
    .join('');
}

/** How smoothly the page draws: a bar for the length of each frame, and the rate. */
export default class FrameMeter extends Component<{ Element: HTMLElement }> {
  @tracked reading?: { rate: number; longest: string };

  // It draws by hand, so that measuring a frame does not cost a render.
  measure = modifier((chart: SVGElement) => {
    const [smooth, slow] = chart.children;
    let shown: number[] = [];
    let unread: number[] = [];
    let previous: number | undefined;

    let request = requestAnimationFrame(function onFrame(now): void {
      request = requestAnimationFrame(onFrame);
      if (previous !== undefined) record(now - previous);
      previous = now;
    });

    const record = (ms: number): void => {
      shown = [...shown, ms].slice(-FRAMES_SHOWN);
      smooth!.setAttribute('d', bars(shown, false));
      slow!.setAttribute('d', bars(shown, true));

      unread.push(ms);
      const total = unread.reduce((a, b) => a + b);
      if (total < READING_MS) return;
      this.reading = {
        rate: Math.round((1000 * unread.length) / total),
        longest: milliseconds(Math.max(...unread)),
      };
      unread = [];
    };

    return (): void => cancelAnimationFrame(request);
  });

  <template>
    <section class="frame-meter" ...attributes>
      <h2>The page</h2>
      <p>
        <span><b>{{if this.reading this.reading.rate "–"}}</b>
          frames a second</span>
        <span>longest {{if this.reading this.reading.longest "–"}}</span>
      </p>
      <div class="frames">
        <span>{{TOP_MS}} ms</span><span>0</span>
        <svg
          viewBox="0 0 {{FRAMES_SHOWN}} 1"
          preserveAspectRatio="none"
          aria-hidden="true"
          {{this.measure}}
        >
          <path /><path class="slow" />
        </svg>
      </div>
      <p class="key"><span>A smooth frame</span><span class="slow">Over
          {{SLOW_MS}}
          ms</span></p>
    </section>
  </template>
}
