// Finds the keys that nothing reads. They do not throw, because released programs may pass them.
import { type KeysOf, unknownKeys } from '../workers/unknown-keys';
import { NO_PADDING } from './map/padding';
import { OPTIONS } from './options';
import { isList, isRecord } from '../model/messages';
import type { QueryMessage } from '../model/protocol';
import type {
  AggregatesQuery,
  AnyCondition,
  AreaCondition,
  Condition,
  Delta,
  Diagnostic,
  Field,
  HistogramQuery,
  Measure,
  PageOptions,
  ParquetTable,
  QueryOptions,
  RankingItem,
  RankingOptions,
  RollUp,
  RowsTable,
  SeriesQuery,
  ServerTable,
  Table,
  ValuesOptions,
  ViewOptions,
} from '../model/types';

const TABLES = {
  rows: {
    rows: 1,
    id: 1,
    levels: 1,
    values: 1,
    keep: 1,
    text: 1,
    dates: 1,
    members: 1,
  } satisfies KeysOf<RowsTable>,
  url: { url: 1, id: 1, timeout: 1 } satisfies KeysOf<ParquetTable>,
  load: { dict: 1, load: 1, id: 1, timeout: 1 } satisfies KeysOf<ServerTable>,
};
const FIELD: KeysOf<Field> = { property: 1, filter: 1, delta: 1, over: 1 };
const AREA: KeysOf<AreaCondition> = { op: 1, value: 1 };
const CONDITION: KeysOf<Condition> = { ...FIELD, op: 1, value: 1 };
const DELTA: KeysOf<Delta> = { levelName: 1, steps: 1, from: 1, mode: 1 };
const OVER: KeysOf<RollUp> = { levelName: 1, from: 1, to: 1, of: 1 };
const MEASURE: KeysOf<Measure> = {
  formula: 1,
  weight: 1,
  label: 1,
  unit: 1,
  format: 1,
};
const QUERY: KeysOf<QueryOptions> = { ignoreFilter: 1, scope: 1 };
const ITEM: KeysOf<RankingItem> = { ...FIELD, name: 1, isDefaultSort: 1 };
const PAGE: KeysOf<PageOptions> = { ...QUERY, limit: 1, offset: 1 };
const GROUPED = {
  ...FIELD,
  ...QUERY,
  groupBy: 1,
  groupByFilter: 1,
} as const;

const QUERIES: Partial<
  Record<QueryMessage['kind'], [method: string, keys: object]>
> = {
  values: [
    'getValues',
    { ...FIELD, ...QUERY, isSource: 1 } satisfies KeysOf<Field & ValuesOptions>,
  ],
  count: ['getCount', QUERY],
  features: ['getFeatures', { ...PAGE, fields: 1 }],
  feature: ['getFeature', { id: 1, fields: 1, scope: 1 }],
  matches: [
    'getMatches',
    {
      ...PAGE,
      property: 1,
      text: 1,
      detailProperty: 1,
      otherProperties: 1,
      fields: 1,
    },
  ],
  firstDrawn: ['getFeatureAt', { candidates: 1, fields: 1, scope: 1 }],
  aggregates: [
    'getAggs',
    { ...GROUPED, range: 1, percentiles: 1 } satisfies KeysOf<AggregatesQuery>,
  ],
  histogram: [
    'getHistogram',
    {
      ...GROUPED,
      ranges: 1,
      bins: 1,
      categorical: 1,
      nice: 1,
    } satisfies KeysOf<HistogramQuery>,
  ],
  ranking: [
    'getRanking',
    { ...PAGE, order: 1, byId: 1, items: 1 } satisfies KeysOf<
      RankingOptions & { items: 1 }
    >,
  ],
  series: [
    'getSeries',
    {
      xAxis: 1,
      yAxis: 1,
      yAxisFilter: 1,
      id: 1,
      ...QUERY,
    } satisfies KeysOf<SeriesQuery>,
  ],
};

const unread = (...check: Parameters<typeof unknownKeys>): Diagnostic[] =>
  unknownKeys(...check).map((message) => ({ code: 'unknown-option', message }));

/** The older `sourcename` is accepted, and not needed. */
export const unreadInOptions = (
  options: Pick<ViewOptions, 'padding'>,
): Diagnostic[] => [
  ...unread({ ...options, sourcename: undefined }, OPTIONS, "a view's options"),
  ...unread(options.padding, NO_PADDING, 'the padding'),
];

/** An instance of a class may well hold more than a table's keys. */
export function unreadInTable(table: Table | null): Diagnostic[] {
  if (!isRecord(table) || Object.getPrototypeOf(table) !== Object.prototype)
    return [];
  const keys = Object.entries(TABLES).find(([form]) => table[form])?.[1];
  return unread(
    table,
    keys ?? (Object.assign({}, ...Object.values(TABLES)) as object),
    'the table',
  );
}

/** `keys` are those of the field, or of what it is a part of. */
export function unreadInField(
  field: unknown,
  subject: string,
  keys: object = FIELD,
): Diagnostic[] {
  if (!isRecord(field)) return [];
  return [
    ...unread(field, keys, subject),
    ...('delta' in keys
      ? [
          ...unread(field['delta'], DELTA, 'a delta'),
          ...unread(field['over'], OVER, 'an over'),
        ]
      : []),
  ];
}

export const unreadInMeasures = (measures: unknown): Diagnostic[] =>
  Object.entries(isRecord(measures) ? measures : {}).flatMap(
    ([name, measure]) => unread(measure, MEASURE, `the measure "${name}"`),
  );

export const unreadInConditions = (
  conditions: readonly AnyCondition[],
): Diagnostic[] =>
  conditions.flatMap((one) =>
    unreadInField(
      one,
      'a condition',
      one?.op === 'intersects' ? AREA : CONDITION,
    ),
  );

export function unreadInQuery({ kind, query }: QueryMessage): Diagnostic[] {
  const [method, keys] = QUERIES[kind] ?? [];
  if (!method || !keys) return [];
  const {
    items: ranked,
    fields = ranked,
    groupBy,
  } = query as Record<string, unknown>;
  const items = isList(fields) ? fields.filter(isRecord) : [];
  return [
    ...unreadInField(query, method, keys),
    ...unreadInField(groupBy, 'groupBy'),
    ...unreadInItems(items),
  ];
}

function unreadInItems(items: Record<string, unknown>[]): Diagnostic[] {
  const names = items.map(({ name }) => name);
  const taken = names.filter(
    (name, i) => name === 'id' || names.indexOf(name) !== i,
  );
  return [
    ...items.flatMap((item) => unreadInField(item, 'a ranking item', ITEM)),
    ...taken.map((name) => ({
      code: 'name-taken',
      message: `A ranking's rows already have a key "${String(name)}", so one item of that name is left out. Give it another name.`,
    })),
  ];
}
