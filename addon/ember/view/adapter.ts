import { ViewQueries } from '../../data-view/queries';
import { ViewReadings } from '../../data-view/readings';
import { VectorDataView } from '../../data-view/view';
import { Signal } from '../signal';
import type { MapLink, SetterName } from './map-link';

type Method = (...args: unknown[]) => Promise<unknown>;
type QueryName = Extract<keyof VectorDataView, `get${string}`>;

/** Members that the tracked view writes itself, because their types differ. */
type Rewritten = 'dataProperty' | 'noDataColor' | 'setTable';

// Mapping over `Pick` keeps each member's doc comment for editors.
export type Setters<View> = {
  [Name in keyof Pick<VectorDataView, Exclude<SetterName, Rewritten>>]: (
    ...args: Parameters<VectorDataView[Name]>
  ) => View;
};

/** The members that the adapter adds to `View`. */
export type Adapted<View> = Omit<ViewReadings, Rewritten> &
  Pick<VectorDataView, QueryName> &
  Setters<View>;

/** The methods of `ViewReadings`, with the readings that their answers depend on. */
const LOOKUPS = {
  labelOf: ['dict', 'measures'],
  describe: ['dict', 'measures', 'kpi'],
} as const;

const membersOf = ({ prototype }: { prototype: object }): string[] =>
  Object.getOwnPropertyNames(prototype).filter(
    (name) => name !== 'constructor',
  );

const READINGS = membersOf(ViewReadings).filter((name) => !(name in LOOKUPS));
const QUERIES = membersOf(ViewQueries).filter((name) => /^get[A-Z]/.test(name));
const SETTERS = membersOf(VectorDataView).filter((name) =>
  /^set[A-Z]/.test(name),
);

const call = (
  target: object,
  name: string,
  args: unknown[],
): Promise<unknown> => (target as Record<string, Method>)[name]!(...args);

/**
 * Takes on the plain view's readings, queries and setters. Readings are always current; each is
 * tracked apart from the others, so a change of status does not draw the legend again.
 */
export abstract class ViewAdapter {
  protected abstract readonly link: MapLink;
  private signals = new Map<string, Signal>();

  // Methods belong to the instance, so that a template can pass them on.
  constructor() {
    const methods = this as Record<string, unknown>;
    for (const [name, inputs] of Object.entries(LOOKUPS)) {
      methods[name] = (...args: unknown[]): unknown => {
        for (const input of inputs) Reflect.get(this, input);
        return call(this.link.readings, name, args);
      };
    }
    for (const name of QUERIES) {
      methods[name] = (...args: unknown[]): unknown =>
        this.link.ask((view) => call(view, name, args));
    }
    for (const name of SETTERS as SetterName[]) {
      methods[name] = (...args: unknown[]): this => {
        void call(this.link.setters, name, args);
        return this.catchUp(name);
      };
    }
  }

  /** Runs the task that follows a setter. */
  protected abstract catchUp(setter: SetterName): this;

  /** Makes the running computation depend on one reading. */
  protected track<T>(name: string, value: T): T {
    if (!this.signals.has(name)) this.signals.set(name, new Signal());
    return this.signals.get(name)!.track(value);
  }

  /** Invalidates the readings that have changed. Never call it during a render. */
  protected announce(): void {
    for (const [name, signal] of this.signals)
      signal.announce(Reflect.get(this, name));
  }
}

for (const name of READINGS) {
  Object.defineProperty(ViewAdapter.prototype, name, {
    configurable: true,
    get(this: ViewAdapter) {
      return this.track(name, Reflect.get(this.link.readings, name) as unknown);
    },
  });
}
