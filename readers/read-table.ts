import { longRows } from './cube/long-rows';
import { checkText } from './cube/plain-column';
import { blobFile, Meter } from './files/blob';
import { checkCodePage } from './files/text';
import { titleOf } from './header';
import { GivenKeys, ownIds } from './join/given-keys';
import { joinTable } from './join-table';
import { sampleOf } from './join/sample';
import {
  counted,
  InputError,
  Notes,
  optionIn,
  type ReadError as Refusal,
  withOptions,
} from './messages';
import { openKeyed, sourcesOf } from './open-table';
import { checkTableOptions } from './options';
import { isChoice, toChoices, toOptions } from './read-choices';
import { ReadError, type Findings } from './read-error';
import type { ReadNote, ReadOptions, ReadResult } from './read-types';
import { bucketed } from './reshape/buckets';
import { filtered } from './reshape/where';
import { tablesIn } from './suggest/candidates';
import { noteChoices } from './suggest/note-choices';
import { coordinatesOf, likelyKey } from './suggest/own-key';
import {
  readAlone,
  readingsOf,
  sheetsIn,
  withHeader,
  type Reading,
  type Readings,
} from './suggest/readings';
import { keyColumnsOf, type TableSource } from './table';

/** Fills in the options that are not given, as `pack` would suggest them. */
async function choose(
  path: string,
  sources: readonly TableSource[],
  keys: GivenKeys | undefined,
  options: Reading['options'],
): Promise<Readings> {
  const { id, tableId } = options;
  if (keys && !keys.areIds) keys.checkProperty(id);
  const given =
    keys && !keys.areIds
      ? options
      : { ...options, id: undefined, tableId: tableId ?? id };
  if (keys)
    return readingsOf(
      [await sampleOf(keys.table)],
      path,
      sources,
      given,
      false,
    );

  const sheets = await sheetsIn(path, sources, { transpose: false, ...given });
  const size = ({ rows, names }: (typeof sheets)[number]): number =>
    rows.length * names.length;
  const sheet = sheets.toSorted((a, b) => size(b) - size(a))[0]!;
  sheet.coordinates = coordinatesOf(sheet);
  const key = given.tableId
    ? keyColumnsOf(sheet.table, given.tableId)
    : likelyKey(sheet, sheet.coordinates);
  const reading = readAlone(sheet, key, { ...given, sheet: sheet.part });
  const axes = given.keep
    ? []
    : (sheet.coordinates ?? []).map((i) => sheet.names[i]!);
  reading.options.keep = [
    ...new Set([...(reading.options.keep ?? []), ...axes]),
  ];
  return { best: await withHeader(reading), sheets: [] };
}

function noteOf([message, code]: [string, string]): ReadNote {
  const option = optionIn(message);
  return {
    code,
    message: withOptions(message),
    ...(isChoice(option) && { option }),
  };
}

async function read(
  blob: Blob,
  { keys: listed, signal, onProgress, ...choices }: ReadOptions,
  findings: Findings,
): Promise<ReadResult> {
  const given = toOptions(choices);
  await checkCodePage(given.encoding);
  const keys = listed ? new GivenKeys(listed) : undefined;
  const [notes, meter] = [new Notes(), new Meter(signal, onProgress)];
  meter.until(0.1);
  const file = await blobFile(blob, meter);
  const sources = await sourcesOf(file, { ...given, takesShapes: true }, notes);
  if (sources.length > 1) findings.sheets = sources.map(({ name }) => name);
  const readings = await choose(file.path, sources, keys, given).catch(
    async (error: unknown) => {
      const [sheet] = await tablesIn(file.path, sources, given).catch(() => []);
      findings.columns = sheet?.names ?? [];
      throw error;
    },
  );
  noteChoices(readings, given, notes);

  const { sheet, options: chosen } = readings.best;
  const own = keys?.areIds ? undefined : keys?.table;
  findings.columns = sheet.names;
  findings.options = toChoices({
    ...chosen,
    id: own && chosen.id,
    header: sheet.table.header,
  });
  const options = await checkTableOptions(chosen);
  const { tableId = '', keep = [], where = [], bucket = [] } = options;
  const opened = await openKeyed(file.path, sources, tableId, options, notes);
  const table = await bucketed(filtered(opened, where), bucket, options, notes);
  const ids =
    keys?.idsUnder(options.id!) ??
    (await ownIds(table, keyColumnsOf(table, tableId)));
  checkText(options, [table]);
  meter.until(0.9);
  const rows = await joinTable(
    table,
    own,
    [...ids.keys()],
    { ...options, tableId, keep, listsUnmatched: true },
    notes,
  );
  const { matches, cube } = rows;
  if (matches.unmatched > 0) {
    const lost = matches.lostShare ? ` ${matches.lostShare}.` : '';
    notes.add(
      'unmatched-rows',
      `Of ${counted(matches.rows, 'row')}, ${matches.unmatched.toLocaleString('en-US')} matched no place.${lost}`,
    );
  }

  meter.until(1);
  // A count is 0 where there is no row, and no missing value.
  const present = [...ids.values()].map((id, shape) =>
    options.count || rows.has(shape) ? id : undefined,
  );
  const id = own ? options.id! : titleOf(table.columns, tableId);
  const long = await longRows(id, present, rows, meter.pause);
  meter.reach(1);
  return {
    table: long,
    notes: [...notes.codes].map(noteOf),
    unmatched: matches.listed!,
    ...findings,
    ...(cube?.labels && { labels: cube.labels }),
  };
}

/**
 * Reads CSV, a workbook, Parquet or JSON into a table for a view, as `pack`
 * would. Rejects with a `ReadError` if the file cannot be read with these options.
 */
export async function readTable(
  file: Blob,
  options: ReadOptions = {},
): Promise<ReadResult> {
  if (typeof file?.slice !== 'function' || typeof file.size !== 'number')
    throw new TypeError(
      'readTable takes a File or a Blob. Put text or bytes in new Blob([…]).',
    );
  const findings: Findings = { columns: [], sheets: [], options: {} };
  try {
    return await read(file, options, findings);
  } catch (error) {
    // A library may have taken the abort for damage.
    options.signal?.throwIfAborted();
    if (!(error instanceof InputError)) throw error;
    const { code = 'unreadable', option } = error as Partial<Refusal>;
    throw new ReadError(
      code,
      withOptions(error.message),
      isChoice(option) ? option : undefined,
      findings,
    );
  }
}
