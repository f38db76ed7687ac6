import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetMetadata, parquetRead, type FileMetaData } from 'hyparquet';
import {
  IDS,
  pathOf,
  STAMP_KEY,
  stampOf,
  type ColumnFiles,
} from '../../addon/model/column-files';
import type { FieldType } from '../../readers/cube/plain-column';
import { InputError } from '../../readers/messages';
import {
  releaseFolder,
  type Fields,
  type Manifest,
  type PlainValue,
} from '../tile-set';
import { cellRuns, propertyRuns, type Run } from './runs';

type Cell = PlainValue | null;

interface OpenFile {
  file: ArrayBuffer;
  metadata: FileMetaData;
}

/** The value files of a folder in the columns layout. */
class ValueFiles {
  constructor(
    private readonly folder: string,
    private readonly manifest: Manifest,
    private readonly files: ColumnFiles,
  ) {}

  /** The path of every file that the manifest promises. */
  get paths(): string[] {
    const runs = [
      IDS,
      ...propertyRuns(this.files),
      ...cellRuns(this.files, this.manifest.dict),
    ];
    return this.blocks.flatMap((block) =>
      runs.map(({ file }) => this.pathTo(block, file)),
    );
  }

  /** The type of each plain property. */
  async fields(): Promise<Fields> {
    const fields: [string, FieldType][] = [];
    for (const { file } of propertyRuns(this.files)) {
      const schema = await this.read(
        0,
        file,
        ({ metadata }) => metadata.schema,
      );
      for (const { name, type } of schema.slice(1)) {
        if (type === 'BYTE_ARRAY') fields.push([name, 'String']);
        else fields.push([name, type === 'BOOLEAN' ? 'Boolean' : 'Number']);
      }
    }
    return Object.fromEntries(fields);
  }

  /** A feature's plain properties that have a value, and all its cells. */
  async valuesOf(
    id: PlainValue,
  ): Promise<{ properties: Record<string, PlainValue>; cells: Cell[] }> {
    const { files, manifest } = this;
    for (const block of this.blocks) {
      const ids = await this.read(block, IDS.file, rowsOf);
      const row = ids.findIndex(([each]) => each === id);
      if (row < 0) continue;
      const plain = await this.readRow(block, row, propertyRuns(files));
      return {
        properties: Object.fromEntries(
          plain.flatMap((value, i) =>
            value === null ? [] : [[files.properties[i]!, value]],
          ),
        ),
        cells: await this.readRow(block, row, cellRuns(files, manifest.dict)),
      };
    }
    throw new InputError(
      `The value files of ${this.folder} lack a feature that its tiles have. Pack the folder again.`,
    );
  }

  private get blocks(): number[] {
    const { features } = this.manifest.vector_data_view;
    return [...Array(Math.ceil(features / this.files.blockRows)).keys()];
  }

  private pathTo(block: number, file: string): string {
    return join(
      this.folder,
      releaseFolder(this.files.release),
      pathOf(block, file),
    );
  }

  private async readRow(
    block: number,
    row: number,
    runs: Run[],
  ): Promise<Cell[]> {
    const cells: Cell[] = [];
    for (const { file, columns } of runs) {
      const [values] = await this.read(block, file, (open) =>
        rowsOf(open, { rowStart: row, rowEnd: row + 1 }),
      );
      columns.forEach(({ index }, i) => (cells[index] = values![i] ?? null));
    }
    return cells;
  }

  private async read<Result>(
    block: number,
    name: string,
    decode: (open: OpenFile) => Result | Promise<Result>,
  ): Promise<Result> {
    const path = this.pathTo(block, name);
    let fault = 'is missing or damaged';
    try {
      const file = new Uint8Array(readFileSync(path)).buffer;
      const metadata = parquetMetadata(file);
      const stamp = metadata.key_value_metadata?.find(
        ({ key }) => key === STAMP_KEY,
      );
      if (stamp?.value === stampOf(this.files.release, block, name)) {
        return await decode({ file, metadata });
      }
      fault = 'belongs to another release or block';
    } catch {
      // The error below names the file, which the library's does not.
    }
    throw new InputError(`${path} ${fault}. Pack the folder again.`);
  }
}

async function rowsOf(
  open: OpenFile,
  range?: { rowStart: number; rowEnd: number },
): Promise<Cell[][]> {
  let rows: Cell[][] = [];
  await parquetRead({
    ...open,
    ...range,
    onComplete: (found: Cell[][]) => (rows = found),
  });
  return rows;
}

/** The folder's value files, if it is in the columns layout. */
export function valueFilesOf(
  folder: string,
  manifest: Manifest,
): ValueFiles | undefined {
  const { values } = manifest.vector_data_view;
  return values && new ValueFiles(folder, manifest, values);
}

/** The type of every property, whether the tiles or the value files hold it. */
export async function fieldsOf(
  folder: string,
  manifest: Manifest,
): Promise<Fields> {
  return {
    ...manifest.vector_layers[0].fields,
    ...(await valueFilesOf(folder, manifest)?.fields()),
  };
}
