import Component from '@glimmer/component';
import type { TrackedView } from 'ember-vector-data-view';
import cssVariables from 'dummy/modifiers/css-variables';

interface Arguments {
  view: TrackedView;
  level: string;
  /** What a Series widget yields. */
  series: { members: string[]; lines: { values: (number | null)[] }[] };
  current: string;
  format: Intl.NumberFormatOptions;
}

interface Bar {
  label: string;
  text: string;
  size: number;
  isCurrent: boolean;
}

/** A series of percentages, drawn as bars. */
export default class PercentBars extends Component<{ Args: Arguments }> {
  get bars(): Bar[] {
    const { view, level, series, current, format } = this.args;
    return series.members.map((member, i) => {
      const value = series.lines[0]?.values[i] ?? null;
      return {
        label: view.labelOf(level, member),
        text: value?.toLocaleString(undefined, format) ?? '–',
        size: (value ?? 0) / 100,
        isCurrent: member === current,
      };
    });
  }

  <template>
    <ul class="percent-bars">
      {{#each this.bars key="label" as |bar|}}
        <li class={{if bar.isCurrent "current"}}>
          <span>{{bar.label}}</span>
          <span class="bar" {{cssVariables size=bar.size}}></span>
          <span>{{bar.text}}</span>
        </li>
      {{/each}}
    </ul>
  </template>
}
