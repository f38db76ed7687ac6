export type Row = Record<string, string>;

const MAX_BYTES = 50_000_000;
/** How a zip file or a workbook, a gzip file and a Parquet file start. */
// eslint-disable-next-line no-control-regex
const BINARY = /^(PK\x03\x04|\x1f|PAR1)|\0/;

export async function readCsv(
  file: Blob,
): Promise<{ rows: Row[]; delimiter: string }> {
  if (file.size > MAX_BYTES)
    throw new Error(
      'This page takes files of up to 50 MB. Use pack for a larger one.',
    );
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (BINARY.test(text.slice(0, 1000)))
    throw new Error(
      'This is not a CSV file. Unpack it if it is compressed, or save it as CSV from a spreadsheet.',
    );
  const [header = ''] = text.split('\n', 1);
  const delimiter = [',', ';', '\t'].reduce((a, b) =>
    header.split(b).length > header.split(a).length ? b : a,
  );
  const { parse } = await import('csv-parse/browser/esm/sync');
  try {
    const rows = parse<Row>(text, {
      delimiter,
      columns: true,
      trim: true,
      skip_records_with_empty_values: true,
      skip_empty_lines: true,
    });
    return { rows, delimiter };
  } catch (cause) {
    const { lines } = cause as { lines?: number };
    throw new Error(
      `Line ${lines} does not fit the columns that the first line names. Remove any titles and notes, and check the quotes.`,
      { cause },
    );
  }
}

/** `NaN` where a mark before three digits could group thousands or start decimals. */
export function readNumber(cell: string, delimiter: string): number {
  if (delimiter === ',')
    return Number(
      /^-?\d{1,3}(,\d{3})+(\.\d+)?$/.test(cell)
        ? cell.replaceAll(',', '')
        : cell,
    );
  const doubtful =
    delimiter === ';' ? /^-?[1-9]\d{0,2}\.\d{3}$/ : /^-?[1-9]\d{0,2},\d{3}$/;
  return doubtful.test(cell) ? NaN : Number(cell.replace(',', '.'));
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8', {
      fatal: true,
    }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}
