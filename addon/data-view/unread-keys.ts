// Finds the keys that nothing reads. They do not throw, because released programs may pass them.
import { type KeysOf, unknownKeys } from '../workers/unknown-keys';
import { isList, isRecord } from './shared/messages';
import type { QueryMessage } from './shared/protocol';
import type {
  AggregatesQuery,
  Condition,
  Delta,
  Diagnostic,
  Field,
  HistogramQuery,
  PageOptions,
  ParquetTable,
  RankingItem,
  RankingOptions,
  RowsTable,
  SeriesQuery,
  ServerTable,
  Table,
  ValuesOptions,
  ViewOptions,
} from './shared/types';

const OPTIONS: KeysOf<ViewOptions> = {
  map: 1,
  layer: 1,
  uniqueId: 1,
  dataProperty: 1,
  dict: 1,
  dictLabels: 1,
  table: 1,
  kpi: 1,
  style: 1,
  filter: 1,
  filterNulls: 1,
  filterMode: 1,
  paintMode: 1,
  callback: 1,
  workerUrl: 1,
};
const TABLES = {
  rows: {
    rows: 1,
    id: 1,
    levels: 1,
    values: 1,
    keep: 1,
  } satisfies KeysOf<RowsTable>,
  url: { url: 1, id: 1, timeout: 1 } satisfies KeysOf<ParquetTable>,
  load: { dict: 1, load: 1, timeout: 1 } satisfies KeysOf<ServerTable>,
};
const FIELD: KeysOf<Field> = { property: 1, filter: 1 };
const CONDITION: KeysOf<Condition> = { ...FIELD, op: 1, value: 1 };
const DELTA: KeysOf<Delta> = { levelName: 1, steps: 1, mode: 1 };
const ITEM: KeysOf<RankingItem> = { name: 1, isDefaultSort: 1 };
const PAGE: KeysOf<PageOptions> = { ignoreFilter: 1, limit: 1, offset: 1 };
const GROUPED = {
  ...FIELD,
  ignoreFilter: 1,
  groupBy: 1,
  groupByFilter: 1,
} as const;

const QUERIES: Partial<
  Record<QueryMessage['kind'], [method: string, keys: object]>
> = {
  values: [
    'getValues',
    { ...FIELD, ignoreFilter: 1, isSource: 1 } satisfies KeysOf<
      Field & ValuesOptions
    >,
  ],
  features: ['getFeatures', { ...PAGE, fields: 1 }],
  feature: ['getFeature', { id: 1, fields: 1 }],
  firstDrawn: ['getFeatureAt', { candidates: 1, fields: 1 }],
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
    } satisfies KeysOf<HistogramQuery>,
  ],
  ranking: [
    'getRanking',
    { ...PAGE, order: 1, items: 1 } satisfies KeysOf<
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
      ignoreFilter: 1,
    } satisfies KeysOf<SeriesQuery>,
  ],
};

const unread = (...check: Parameters<typeof unknownKeys>): Diagnostic[] =>
  unknownKeys(...check).map((message) => ({ code: 'unknown-option', message }));

/** The older `sourcename` is accepted, and not needed. */
export const unreadInOptions = (options: object): Diagnostic[] =>
  unread({ ...options, sourcename: undefined }, OPTIONS, "a view's options");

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

export const unreadInKpi = (kpi: Field | null): Diagnostic[] =>
  unread(kpi, FIELD, 'the KPI');

export const unreadInConditions = (
  conditions: readonly Condition[],
): Diagnostic[] =>
  conditions.flatMap((condition) =>
    unread(condition, CONDITION, 'a condition'),
  );

export function unreadInQuery({ kind, query }: QueryMessage): Diagnostic[] {
  const [method, keys] = QUERIES[kind] ?? [];
  if (!method || !keys) return [];
  const { items: ranked, fields = ranked } = query as Record<string, unknown>;
  const items = isList(fields) ? fields.filter(isRecord) : [];
  return [...unread(query, keys, method), ...unreadInItems(items)];
}

function unreadInItems(items: Record<string, unknown>[]): Diagnostic[] {
  const names = items.map(({ name }) => name);
  const taken = names.filter(
    (name, i) => name === 'id' || names.indexOf(name) !== i,
  );
  return [
    ...items.flatMap((item) => [
      ...unread(
        item,
        { ...ITEM, ...('delta' in item ? { delta: 1 } : FIELD) },
        'a ranking item',
      ),
      ...unread(item['delta'], DELTA, 'a delta'),
    ]),
    ...taken.map((name) => ({
      code: 'name-taken',
      message: `A ranking's rows already have a key "${String(name)}", so one item of that name is left out. Give it another name.`,
    })),
  ];
}
