import type { Catalog } from '../../addon/model/catalog';
import type { SourceSchema } from '../../addon/model/protocol';
import { JoinedSource } from './joined-source';
import type { ColumnFilesTable } from './tables/column-files';
import type { ValueTable } from './value-table';

/** A query of many columns holds this share of the cache at a time. */
const BATCH_SHARE = 1 / 4;

export type JoinSchema = Pick<
  SourceSchema,
  'uniqueId' | 'promoteId' | 'dataProperty'
>;

/** The tables that are joined to one source: the app's, and the files that came with the tiles. */
export class JoinedTables {
  /** Differs whenever the app's table does. */
  readonly revision: number;
  /** The app's table. */
  readonly own?: JoinedSource;
  /** The first that has a column wins. */
  readonly sources: JoinedSource[];
  /** The cube's names, if a table has one. */
  readonly cube?: Pick<Catalog, 'dict' | 'dataProperty'>;
  /** The table whose rows are all the features, and the property that its keys stand for. */
  readonly listing?: { source: JoinedSource; id: string };

  constructor(
    app: { revision: number; own?: ValueTable; cacheBytes: number },
    files: ColumnFilesTable | undefined,
    { uniqueId, promoteId, dataProperty = 'data' }: JoinSchema,
  ) {
    const [own, stored] = [app.own, files].map(
      (values: ValueTable | undefined) =>
        values &&
        new JoinedSource(
          values,
          dataProperty,
          uniqueId ?? promoteId ?? values.id,
          app.cacheBytes * BATCH_SHARE,
        ),
    );
    this.revision = app.revision;
    this.own = own;
    this.sources = [own ?? [], stored ?? []].flat();

    const dict = this.sources.find(({ values }) => values.dict)?.values.dict;
    if (dict) this.cube = { dict, dataProperty };
    if (files && (uniqueId ?? files.idProperty) === files.idProperty)
      this.listing = { source: stored!, id: files.idProperty };
    else if (own?.values.allKeys)
      this.listing = {
        source: own,
        id: uniqueId ?? promoteId ?? own.values.id!,
      };
  }

  get properties(): string[] {
    return this.sources.flatMap((source) => source.properties);
  }
}
