import type { Aggregates, Field, Scope } from '../../model/types';
import type { ViewQueries } from '../../data-view/queries';
import { Asker, type ScopeArguments } from './parts/asker';
import cssValue from './parts/css-value';
import { fieldIn, isKpi } from './parts/fields';
import Frame from './parts/frame';
import { checkChoice, TOTALS, Widget } from './parts/widget';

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

type Query = { of: Statistic; field?: Field; scope?: Scope };
type Answer = { value: number | null };

/** One statistic of what is in view, written large. */
export default class Formula extends Widget<
  FormulaArguments & ScopeArguments,
  FormulaData
> {
  protected readonly asker = new Asker<Query, Answer>(this);

  protected get defaultTitle(): string {
    return this.words[this.asked.of ?? 'count'];
  }

  protected get measured(): Field | undefined {
    const { of = 'count' } = this.asked;
    return of === 'count' || of === 'missing' ? undefined : fieldIn(this.asked);
  }

  protected get remarks(): (string | false | undefined)[] {
    const { title, of = 'count' } = this.asked;
    return [!title && this.measuredName, this.weighting(of)];
  }

  get query(): Query | null {
    const { of = 'count', property, scope } = this.args;
    checkChoice('of', of, STATISTICS);
    const field = fieldIn(this.args);
    if (of === 'count' && !property && isKpi(field)) return { of, scope };
    return this.lacksKpi(field) ? null : { of, scope, field };
  }

  async ask({ of, field, scope }: Query, view: ViewQueries): Promise<Answer> {
    const isInView = (scope ?? 'view') === 'view';
    if (!field)
      return { value: isInView ? view.count : await view.getCount({ scope }) };
    const aggregates =
      isKpi(field) && isInView
        ? view.summary
        : await view.getAggs({ ...field, scope });
    // A total of no values is no measurement, so it is not shown as zero.
    const isMeasured = aggregates?.count || of === 'count' || of === 'missing';
    return { value: isMeasured ? (aggregates?.[of] ?? null) : null };
  }

  protected get isEmpty(): boolean {
    return this.asker.answer?.value === null;
  }

  get data(): FormulaData {
    const value = this.asker.answer?.value ?? 0;
    return { value, text: this.formatValue(value) };
  }

  <template>
    <Frame @widget={{this}} class="vdv-formula" ...attributes>
      {{#if (has-block)}}
        {{yield this.data}}
      {{else}}
        <p
          class="vdv-figure"
          {{cssValue this.data.text.length}}
        >{{this.data.text}}</p>
      {{/if}}
    </Frame>
  </template>
}
