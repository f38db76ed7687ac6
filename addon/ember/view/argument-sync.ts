import { SETTINGS } from '../../data-view/options';
import type { AnyCondition, Filters } from '../../model/types';
import { fingerprint, tableIdentity } from './fingerprint';
import type { TrackedView, TrackedViewOptions } from './view';

/** A view's options as a template gives them. */
export type ViewArguments = Omit<TrackedViewOptions, 'name' | 'callback'> & {
  /** Conditions by key, such as widgets' selections restored from a URL. */
  filters?: Filters<AnyCondition>;
};

/** Applies to a view those arguments whose content has changed, and leaves the rest as people set it. */
export class ArgumentSync {
  private seen = new Map<string, string>();
  private filterKeys: string[] = [];
  private view: TrackedView;
  private report: (error: unknown) => void;

  constructor(view: TrackedView, report: ArgumentSync['report']) {
    this.view = view;
    this.report = report;
  }

  apply(options: ViewArguments): void {
    const { view, report } = this;
    const { map, table, kpi, style, filter, filters, ...rest } = options;
    if (view.isDestroyed) return;
    for (const [name] of SETTINGS) delete rest[name];

    // A new KPI may suit only the new layer, so the old one is left first.
    const moves = this.changed('layer', rest) || (map ?? null) !== view.map;
    if (moves) view.attach({ map: null });

    const attempt = (set: () => unknown): void => {
      try {
        set();
      } catch (error) {
        report(error);
      }
    };
    if (
      'table' in options &&
      this.changed('table', tableIdentity(table) ?? [])
    ) {
      attempt(() => view.setTable(table));
    }
    for (const [name, setter] of SETTINGS) {
      if (this.changed(name, options[name]))
        attempt(() => view[setter]((options[name] ?? null) as never));
    }
    if (this.changed('kpi', kpi, view.kpi)) {
      view.kpiTask.perform(kpi ?? null).catch(report);
    }
    if (this.changed('style', style, view.style)) {
      view.styleTask.perform(style ?? null).catch(report);
    }
    const byKey = new Map(Object.entries(filters ?? {}));
    if (filter) byKey.set('default', filter);
    for (const key of new Set([...this.filterKeys, ...byKey.keys()])) {
      if (this.changed(`filter ${key}`, byKey.get(key), view.filters[key])) {
        view.filterTask.perform(byKey.get(key) ?? [], key).catch(report);
      }
    }
    this.filterKeys = [...byKey.keys()];

    if (moves) view.attach({ ...rest, map });
  }

  /** Whether an argument is new, and is not merely the echo of what the view has `now`. */
  private changed(name: string, value: unknown, now?: unknown): boolean {
    const before = this.seen.get(name) ?? fingerprint(null);
    const after = fingerprint(value);
    this.seen.set(name, after);
    return after !== before && (!now || after !== fingerprint(now));
  }
}
