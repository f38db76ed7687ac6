import Component from '@glimmer/component';
import { cached } from '@glimmer/tracking';
import cssVariables from 'dummy/modifiers/css-variables';
import type { Estimate } from 'dummy/utils/bootstrap';
import { format } from 'dummy/utils/format';

const AIRPORTS_SHOWN = 12;

const minutes = new Intl.NumberFormat(undefined, {
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
});
const inMinutes = (value: number): string => minutes.format(value);

/** The busiest airports' mean delays, each with its confidence interval. */
export default class Intervals extends Component<{
  Args: { estimates: Estimate[] };
}> {
  @cached get rows(): Estimate[] {
    return [...this.args.estimates]
      .sort((a, b) => b.flights - a.flights)
      .slice(0, AIRPORTS_SHOWN)
      .sort((a, b) => b.mean - a.mean);
  }

  @cached get extent(): { min: number; max: number } {
    return {
      min: Math.floor(Math.min(0, ...this.rows.map(({ low }) => low))),
      max: Math.ceil(Math.max(...this.rows.map(({ high }) => high))),
    };
  }

  /** Where a value lies across the chart, from 0 to 1. */
  place = (value: number): number => {
    const { min, max } = this.extent;
    return (value - min) / (max - min);
  };

  <template>
    <section class="panel intervals">
      <h2>Departure delay at the busiest airports, in minutes</h2>
      <table>
        <thead>
          <tr>
            <th scope="col">Airport</th>
            <th scope="col" class="optional">Flights</th>
            <th scope="col">Mean</th>
            <th scope="col" class="axis"><span>{{inMinutes
                  this.extent.min
                }}</span>
              <span>{{inMinutes this.extent.max}}</span></th>
            <th scope="col">95% interval</th>
          </tr>
        </thead>
        <tbody>
          {{#each this.rows key="id" as |row|}}
            <tr>
              <th scope="row"><b>{{row.id}}</b>
                <span class="optional">{{row.name}}</span></th>
              <td class="optional">{{format row.flights}}</td>
              <td>{{inMinutes row.mean}}</td>
              <td
                class="interval"
                {{cssVariables
                  low=(this.place row.low)
                  mean=(this.place row.mean)
                  high=(this.place row.high)
                }}
              ></td>
              <td>{{inMinutes row.low}} to {{inMinutes row.high}}</td>
            </tr>
          {{/each}}
        </tbody>
      </table>
      <p>The dot is the mean, and the bar its 95% interval.</p>
    </section>
  </template>
}
