import type { Aggregates, Field } from '../../data-view/shared/types';
import { AskingWidget, KPI } from './parts/asking-widget';
import Frame from './parts/frame';
import { checkChoice, TOTALS } from './parts/widget';

type Statistic = Exclude<keyof Aggregates, 'percentiles'>;

const STATISTICS = [...TOTALS, 'median', 'stddev', 'missing'];

interface FormulaArguments extends Partial<Field> {
  /** The statistic; by default `count`, which without `@property` or `@filter` counts features. */
  of?: Statistic;
}

interface FormulaData {
  value: number;
  text: string;
}

type Query = Partial<Field> & { of: Statistic };
type Answer = { value: number | null };

/** One statistic of what is in view, written large. */
export default class Formula extends AskingWidget<
  FormulaArguments,
  FormulaData,
  Query,
  Answer
> {
  protected get defaultTitle(): string {
    return this.words[this.args.of ?? 'count'];
  }

  protected get query(): Query | null {
    const { of = 'count', property, filter } = this.args;
    checkChoice('of', of, STATISTICS);
    if (of === 'count' && !property && filter === undefined) return { of };
    const field = { property: property ?? KPI, filter };
    return this.lacksKpi(field) ? null : { of, ...field };
  }

  protected async ask({ of, property, filter }: Query): Promise<Answer> {
    const { view } = this;
    if (!property) return { value: view.count };
    const aggregates =
      property === KPI && filter === undefined
        ? view.summary
        : await view.getAggs({ property, filter });
    // A total of no values is no measurement, so it is not shown as zero.
    const isMeasured = aggregates?.count || of === 'count' || of === 'missing';
    return { value: isMeasured ? (aggregates?.[of] ?? null) : null };
  }

  protected get isEmpty(): boolean {
    return this.answer?.value === null;
  }

  get data(): FormulaData {
    const value = this.answer?.value ?? 0;
    return { value, text: this.formatValue(value) };
  }

  <template>
    <Frame @widget={{this}} class="vdv-formula" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <p class="vdv-figure">{{this.data.text}}</p>
      {{/if}}
    </Frame>
  </template>
}
