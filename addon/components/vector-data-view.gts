import { hash } from '@ember/helper';
import { service } from '@ember/service';
import Component from '@glimmer/component';
import { cached, tracked } from '@glimmer/tracking';
import type { WithBoundArgs } from '@glint/template';
import { didCancel } from 'ember-concurrency';
import { modernNames } from '../data-view/older-spellings';
import type { AnyCondition, Condition, Field } from '../model/types';
import type VectorDataViewService from '../services/vector-data-view';
import type { Setters } from '../ember/view/adapter';
import { ArgumentSync, type ViewArguments } from '../ember/view/argument-sync';
import { fingerprint, tableIdentity } from '../ember/view/fingerprint';
import { soon } from '../ember/soon';
import type { OlderOptions, TrackedView } from '../ember/view/view';
import { StateSync } from '../ember/view/state-sync';
import { originalOf, withWidgets } from '../ember/view/with-widgets';
import AreaSelect from './widgets/area-select';
import Categories from './widgets/categories';
import Formula from './widgets/formula';
import Histogram from './widgets/histogram';
import KpiPicker from './widgets/kpi-picker';
import Legend from './widgets/legend';
import type { WidgetHost } from './widgets/parts/host';
import { type AllWords, WORDS, type Words } from './widgets/parts/words';
import Ranking from './widgets/ranking';
import Search from './widgets/search';
import Series from './widgets/series';
import Table from './widgets/table';
import Tooltip from './widgets/tooltip';

interface Widgets {
  KpiPicker: WithBoundArgs<typeof KpiPicker, 'host'>;
  Legend: WithBoundArgs<typeof Legend, 'host'>;
  Histogram: WithBoundArgs<typeof Histogram, 'host'>;
  Categories: WithBoundArgs<typeof Categories, 'host'>;
  Ranking: WithBoundArgs<typeof Ranking, 'host'>;
  Series: WithBoundArgs<typeof Series, 'host'>;
  Formula: WithBoundArgs<typeof Formula, 'host'>;
  Tooltip: WithBoundArgs<typeof Tooltip, 'host'>;
  Table: WithBoundArgs<typeof Table, 'host'>;
  Search: WithBoundArgs<typeof Search, 'host'>;
  AreaSelect: WithBoundArgs<typeof AreaSelect, 'host'>;
}

// So that a chain of setters keeps the widgets in its type.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only an interface may refer to itself here
interface YieldedSetters extends Setters<YieldedView> {}

/** What `<VectorDataView>` yields: the tracked view, with its widgets. */
export type YieldedView = YieldedSetters & TrackedView & Widgets;

interface OwnArguments {
  /** The name that the service's `find` knows the view by. It is read once. */
  name?: string;
  /** A view from the service to draw widgets for, in place of the options that would make one. */
  view?: TrackedView;
  /** The locale of numbers; the browser's by default. */
  locale?: string;
  /** Replacements for the widgets' own text. */
  words?: Partial<Words>;
  /** Display names by level or property. */
  labels?: Readonly<Record<string, string>>;
  /** The KPI, the filters, the sorts and the camera, as `onStateChange` gave them. */
  state?: string | null;
  /** Called with a short, URL-safe string whenever the KPI, the filters, a sort or the camera have changed. */
  onStateChange?: (state: string) => void;
  /** Called after each update. */
  callback?: (view: TrackedView) => void;
  /** Called with the KPI that a person picked. */
  onKpiChange?: (kpi: Field) => void;
  /** Called with what a person selected in a widget; `[]` when they cleared it. */
  onFilterChange?: (conditions: readonly Condition[], key: string) => void;
  /** Called with a wrong argument's error, or the view's. Without it they go to the console. */
  onError?: (error: Error) => void;
}

/** What is known of the link in `@state`. */
interface Link {
  /** Whether the map shows more than the link's sender saw, so that its numbers may differ from theirs. */
  showsMore: boolean;
}

export interface VectorDataViewSignature {
  Args: ViewArguments & OlderOptions & OwnArguments;
  Blocks: { default: [view: YieldedView, link: Link] };
}

const OWN_ARGUMENT =
  /^(name|view|locale|words|labels|state|callback|on[A-Z].*)$/;

/** Attaches a data view to a map layer for as long as it is rendered, and yields it with its widgets. */
export default class VectorDataView
  extends Component<VectorDataViewSignature>
  implements WidgetHost
{
  @service('vector-data-view') declare private views: VectorDataViewService;

  private own: { view: TrackedView; sync: ArgumentSync } | undefined;
  private stateSync: StateSync | undefined;
  private reported: unknown;
  private cards = new Set<object>();

  @tracked firstCard: object | undefined;
  @tracked private showsMore = false;

  get view(): TrackedView {
    const { view } = this.args;
    return view ? originalOf(view) : this.ownView().view;
  }

  get locale(): string | undefined {
    return this.args.locale;
  }

  get labels(): OwnArguments['labels'] {
    return this.args.labels;
  }

  @cached get words(): AllWords {
    return { ...WORDS, ...this.args.words };
  }

  addCard(card: object): () => void {
    const choose = (): void =>
      soon(() => {
        const [first] = this.cards;
        if (!this.isDestroying && first !== this.firstCard)
          this.firstCard = first;
      });
    this.cards.add(card);
    choose();
    return () => {
      this.cards.delete(card);
      choose();
    };
  }

  willDestroy(): void {
    super.willDestroy();
    this.stateSync?.stop();
  }

  pickKpi(field: Field): void {
    const { kpi } = this.view.setKPI(field);
    this.args.onKpiChange?.(kpi!);
  }

  pickFilter(conditions: readonly AnyCondition[], key: string): void {
    this.view.setFilter(conditions, key);
    this.args.onFilterChange?.(conditions as Condition[], key);
  }

  // The template calls this again whenever anything that it read has changed.
  private watchArguments = (): void => {
    const { map, ...options } = Object.fromEntries(
      Object.entries(this.args).filter(([name]) => !OWN_ARGUMENT.test(name)),
    ) as VectorDataViewSignature['Args'];
    if (this.args.view) return;
    // Even a block that never reads the view has its map painted.
    const { sync } = this.ownView();
    fingerprint({ ...options, table: tableIdentity(options.table) });
    soon(() => sync.apply(modernNames({ ...options, map })));
  };

  private watchState = (): void => {
    const { view, args } = this;
    const { state, onStateChange } = args;
    if (!(state || onStateChange || this.stateSync)) return;
    void [view.map, args.map];
    soon(() => {
      if (!this.isDestroying) this.stateSyncFor(view).apply(state ?? '');
    });
  };

  private stateSyncFor(view: TrackedView): StateSync {
    if (this.stateSync?.view === view) return this.stateSync;
    const { args, report } = this;
    this.stateSync?.stop();
    return (this.stateSync = new StateSync(view, {
      report,
      onChange: (state) => this.isDestroying || args.onStateChange?.(state),
      // A map may be resized during a render.
      onShowsMore: (showsMore) =>
        soon(() => {
          if (showsMore !== this.showsMore) this.showsMore = showsMore;
        }),
      get defaults() {
        const { kpi, filter, filters } = args;
        return {
          kpi,
          filters: { ...filters, ...(filter && { default: filter }) },
        };
      },
    }));
  }

  private withWidgets = (widgets: Widgets): YieldedView =>
    withWidgets(this, widgets) as YieldedView;

  private report = (error: unknown): void => {
    const isNews = error && error !== this.reported && !didCancel(error);
    if (!isNews || this.isDestroying) return;
    if (this.stateSync?.takes(error as Error)) return;
    this.reported = error;
    const { onError = (cause: Error): void => console.error(cause) } =
      this.args;
    onError(error as Error);
  };

  private ownView(): NonNullable<VectorDataView['own']> {
    if (this.own) return this.own;
    const view = this.views
      .create({ name: this.args.name, owner: this })
      .on('update', () => this.args.callback?.(view))
      .on('status', () => this.report(view.error));
    return (this.own = { view, sync: new ArgumentSync(view, this.report) });
  }

  <template>
    {{~(this.watchArguments)~}}
    {{~(this.watchState)~}}
    {{~yield
      (this.withWidgets
        (hash
          KpiPicker=(component KpiPicker host=this)
          Legend=(component Legend host=this)
          Histogram=(component Histogram host=this)
          Categories=(component Categories host=this)
          Ranking=(component Ranking host=this)
          Series=(component Series host=this)
          Formula=(component Formula host=this)
          Tooltip=(component Tooltip host=this)
          Table=(component Table host=this)
          Search=(component Search host=this)
          AreaSelect=(component AreaSelect host=this)
        )
      )
      (hash showsMore=this.showsMore)
    ~}}
  </template>
}
