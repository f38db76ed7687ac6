import { plainCopy } from './plain-copy';
import { ViewDestroyedError } from './update/pending-requests';
import { featuresNear } from './map/features-near';
import type { MapApi } from './map/types';
import { isList, isRecord, must, toError } from '../model/messages';
import {
  type LegacyGrouping,
  type LegacySeriesQuery,
  modernNames,
} from './older-spellings';
import type { Queries, QueryMessage } from '../model/protocol';
import { type Snapshot, type Subject, ViewReadings } from './readings';
import type {
  Aggregates,
  AggregatesQuery,
  Bin,
  Bounds,
  FeatureAtOptions,
  FeatureId,
  FeatureOptions,
  FeatureRecord,
  Field,
  HistogramQuery,
  MapLike,
  MatchesQuery,
  PageOptions,
  QueryOptions,
  RankingItem,
  RankingOptions,
  RankingRow,
  ScreenPoint,
  SeriesPoint,
  SeriesQuery,
  Value,
  ValuesOptions,
} from '../model/types';

/** What some queries gave, with what it is an answer to. */
export interface Answer<Value> {
  value: Value;
  /** `null` only if nothing was asked, and the view has no numbers. */
  subject: Subject | null;
  /** Whether a query with `scope: 'all'` could reach only the loaded features. */
  isPartial: boolean;
}

/** A method that is passed to `map` or to `{{on}}` is also given an index or an event. */
const optionsIn = (given: unknown): FeatureAtOptions =>
  isRecord(given) && Object.getPrototypeOf(given) === Object.prototype
    ? given
    : {};

/**
 * The queries that a view answers. Each waits for the view to settle, and
 * sees the features in view that pass the filters. Each method named `get…` is
 * also a query of the tracked view.
 */
export abstract class ViewQueries extends ViewReadings {
  abstract readonly map: MapLike;
  abstract readonly layer: string;
  readonly #read: () => Snapshot;

  constructor(read: () => Snapshot) {
    super(read);
    this.#read = read;
  }

  /** One value for each feature, `null` where it is missing. `isSource` widens it to every loaded feature. */
  getValues(
    property: string | Field,
    filter?: Field['filter'] | null,
    isSource?: boolean | ValuesOptions,
  ): Promise<(Value | null)[]> {
    const options = isRecord(isSource)
      ? isSource
      : { isSource: Boolean(isSource) };
    return this.query('values', {
      ...options,
      filter: filter ?? undefined,
      ...(typeof property === 'object' && property ? property : { property }),
    });
  }

  /** How many features there are, which `count` gives only for those in view. */
  getCount(options: QueryOptions = {}): Promise<number> {
    return this.query('count', options);
  }

  /** Each feature's properties and `id`, with the packed property as an array. */
  getFeatures(
    options: PageOptions & FeatureOptions = {},
  ): Promise<FeatureRecord[]> {
    return this.query('features', options);
  }

  /** Any loaded feature, in view or not. */
  getFeature(
    id: FeatureId,
    options?: FeatureOptions,
  ): Promise<FeatureRecord | undefined> {
    return this.query('feature', { ...optionsIn(options), id });
  }

  /** The topmost feature that is drawn at a point of the screen, or else the nearest within `radius`. */
  getFeatureAt(
    point: ScreenPoint,
    options?: FeatureAtOptions,
  ): Promise<FeatureRecord | undefined> {
    const at: [number, number] =
      'x' in point ? [point.x, point.y] : [point[0], point[1]];
    const { radius = 0, ...rest } = optionsIn(options);
    return this.afterSettling(() => {
      must(
        at.every(Number.isFinite),
        'A point',
        "in pixels, such as a map event's `point`",
        point,
      );
      must(
        Number.isFinite(radius) && radius >= 0,
        'A radius',
        'a number of pixels',
        radius,
      );
      const picked = featuresNear(this.map as MapApi, this.layer, at, radius);
      return this.query('firstDrawn', {
        ...rest,
        candidates: picked.map(({ id, properties }) => ({ id, properties })),
      });
    });
  }

  /** The features whose property holds some text, the best matches first. */
  getMatches(query: MatchesQuery): Promise<FeatureRecord[]> {
    return this.query('matches', query);
  }

  /** The box round as much of a feature as is loaded, in degrees. */
  getBounds(id: FeatureId): Promise<Bounds | undefined> {
    return this.query('bounds', { id });
  }

  /** A field's statistics, optionally of one range or category of another. */
  getAggs(query: AggregatesQuery & LegacyGrouping): Promise<Aggregates> {
    return this.query('aggregates', modernNames(query));
  }

  /** A field's totals for each range or category, empty ones included. */
  getHistogram(query: HistogramQuery & LegacyGrouping): Promise<Bin[]> {
    return this.query('histogram', modernNames(query));
  }

  /** Features in order of the item with `isDefaultSort`, or else the first. */
  getRanking(
    items: readonly RankingItem[],
    options: RankingOptions = {},
  ): Promise<RankingRow[]> {
    return this.query('ranking', { ...options, items });
  }

  /** The KPI along one level, with the other levels as they are in the active KPI. */
  getSeries(given: SeriesQuery | LegacySeriesQuery): Promise<SeriesPoint[]> {
    const { yAxisFilter, ...query } = modernNames<SeriesQuery>(given);
    if (typeof yAxisFilter !== 'function')
      return this.query('series', { ...query, yAxisFilter });
    // A predicate cannot cross to the worker, and the members may not be known yet.
    return this.afterSettling(() => {
      const members: unknown = this.dict?.[query.yAxis ?? ''];
      return this.query('series', {
        ...query,
        yAxisFilter: isList(members)
          ? (members as string[]).filter((member) => yAxisFilter(member))
          : undefined,
      });
    });
  }

  /** Runs `ask`, which makes its queries on the view that it is given, and says what their answers are of. If the KPI changes between two of them, it runs again. */
  async getAnswer<Value>(
    ask: (view: ViewQueries) => Value | Promise<Value>,
  ): Promise<Answer<Value>> {
    for (;;) {
      const subjects = new Set<Subject | null>();
      let isPartial = false;
      const inquiry = new Inquiry(this, this.#read, (query) => {
        const answer = this.ask(query, () => (isPartial = true));
        // The view reports in the task in which it answers.
        answer.then(
          () => subjects.add(this.subject),
          () => {},
        );
        return answer;
      });
      const value = await ask(inquiry);
      const [subject = this.subject] = subjects;
      if (subjects.size < 2) return { value, subject, isPartial };
    }
  }

  protected abstract ask(
    query?: QueryMessage,
    onPartial?: () => void,
  ): Promise<unknown>;

  protected query<Kind extends keyof Queries>(
    kind: Kind,
    query: Queries[Kind][0],
  ): Promise<Queries[Kind][1]> {
    try {
      // The query is copied now, so that later changes to it do not count and one that cannot be sent fails alone.
      return this.ask({
        kind,
        query: structuredClone(plainCopy(query)),
      } as QueryMessage) as Promise<Queries[Kind][1]>;
    } catch (error) {
      return Promise.reject(toError(error));
    }
  }

  private afterSettling<Result>(next: () => Promise<Result>): Promise<Result> {
    const result: Promise<Result> = this.ask()
      .then(next)
      .catch((error: unknown) => {
        if (error instanceof ViewDestroyedError) result.catch(() => {});
        throw error;
      });
    return result;
  }
}

/** A view whose queries are watched. */
class Inquiry extends ViewQueries {
  readonly map: MapLike;
  readonly layer: string;
  readonly #ask: (query?: QueryMessage) => Promise<unknown>;

  constructor(
    view: ViewQueries,
    read: () => Snapshot,
    ask: (query?: QueryMessage) => Promise<unknown>,
  ) {
    super(read);
    this.map = view.map;
    this.layer = view.layer;
    this.#ask = ask;
  }

  protected ask(query?: QueryMessage): Promise<unknown> {
    return this.#ask(query);
  }
}
