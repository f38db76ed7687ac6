import type { TOC } from '@ember/component/template-only';
import cssValue from './css-value';
import type { Tick } from './ticks';

interface ChartSignature {
  Args: {
    x: Tick[];
    y: Tick[];
    /** Where zero lies on either axis, if it is among their values. */
    zeroX?: number;
    zeroY?: number;
  };
  Blocks: { default: [] };
}

const isWithin = (at = 0): boolean => at > 0 && at < 1;

/** Two axes and their grid, round a plot. */
const Chart: TOC<ChartSignature> = <template>
  <div class="vdv-chart">
    <div class="vdv-scale" aria-hidden="true">
      {{#each @y key="@index" as |tick|}}
        <span {{cssValue tick.at}}>{{tick.text}}</span>
      {{/each}}
    </div>
    <div class="vdv-grid">
      {{#each @y key="@index" as |tick|}}<i {{cssValue tick.at}}></i>{{/each}}
      {{#if (isWithin @zeroY)}}<i
          class="vdv-zero"
          {{cssValue @zeroY}}
        ></i>{{/if}}
      {{#if (isWithin @zeroX)}}<i
          class="vdv-zero vdv-upright"
          {{cssValue @zeroX}}
        ></i>{{/if}}
      {{yield}}
    </div>
    <div class="vdv-axis" aria-hidden="true">
      {{#each @x key="@index" as |tick|}}
        <span {{cssValue tick.at}}>{{tick.text}}</span>
      {{/each}}
    </div>
  </div>
</template>;

export default Chart;
