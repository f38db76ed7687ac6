import { NoTable } from '../header';
import { usedColumns } from '../join/sample';
import { quote } from '../messages';
import { searchFor } from '../open-table';
import { hasCube, type TableOptions } from '../options';
import type { TableSource } from '../table';
import { tablesIn, transposes, type Candidate } from './candidates';
import { groupIn, nameIn } from './kept';
import { CLOSE, settle } from './keys';
import {
  describeMatch,
  lacksHeader,
  matchedRows,
  pairingsOf,
  type Pairing,
} from './pairs';
import { valuesOf } from './values';

/** What the files seem to hold, and the options that would take it. */
export interface Reading {
  /** The shapes, where a table is joined to them. */
  layer?: Candidate;
  sheet: Candidate;
  options: TableOptions & { id?: string };
  /** How well the keys match, in words. */
  keys: string;
}

export interface Readings {
  best: Reading;
  /** One that is about as likely, and joins the rows to other shapes. */
  rival?: Reading;
  /** Other sheets that match about as well. */
  sheets: string[];
}

const SHEETS_COMPARED = 5;

/** Whether the options say all that is to be taken. With only values, their levels are still to be found. */
function isSettled(given: TableOptions): boolean {
  const { levels, bucket, aggregate, count, keep } = given;
  return hasCube(given)
    ? Boolean(levels ?? bucket ?? aggregate ?? count)
    : Boolean(keep);
}

/** The given options, with what to take where they do not say. `names` are the place's own name and group. */
function withTaking(
  sample: Candidate,
  key: readonly number[],
  names: (string | undefined)[],
  given: TableOptions,
): TableOptions {
  if (isSettled(given)) return given;
  const taking = valuesOf(sample, key, sample.coordinates ?? [], given);
  // Numbers that the user chose are never summed on a guess.
  if (hasCube(given))
    return { ...given, levels: taking.aggregate ? [] : taking.levels };
  const used = [
    ...key.map((i) => sample.names[i]),
    ...(taking.levels ?? []),
    ...(taking.values ?? []),
  ];
  const kept = hasCube(taking)
    ? [...names, ...(taking.keep ?? [])]
    : usedColumns(sample).map((i) => sample.names[i]);
  const keep = [...new Set(kept)].flatMap((name) =>
    name &&
    !(used.includes(name) && key.length === 1) &&
    !taking.levels?.includes(name)
      ? name
      : [],
  );
  const {
    levels = taking.levels,
    bucket = taking.bucket,
    aggregate = taking.aggregate,
  } = given;
  return { ...given, ...taking, levels, bucket, aggregate, keep };
}

/** Names the header's rows, unless the other options lead to them anyway. */
export async function withHeader(reading: Reading): Promise<Reading> {
  const { sheet, options } = reading;
  const { header } = sheet.table;
  if (!header || options.header) return reading;
  const found = await sheet
    .source!.open(searchFor(options.tableId ?? '#1', options))
    .catch((error: unknown) => {
      if (!(error instanceof NoTable)) throw error;
    });
  const isFound =
    header.length === 1 && found?.header?.join() === header.join();
  return isFound ? reading : { ...reading, options: { ...options, header } };
}

/** A table or a layer that is read alone. */
export function readAlone(
  sheet: Candidate,
  key: number[],
  given: TableOptions,
): Reading {
  const tableId = key.map((i) => sheet.names[i]).join('+') || undefined;
  const names = [
    nameIn(sheet, key.length > 0 ? key : undefined),
    key.length > 0 ? groupIn(sheet, key) : undefined,
  ];
  return {
    sheet,
    options: { ...withTaking(sheet, key, names, given), tableId },
    keys: tableId
      ? `${quote(tableId)} tells the places apart`
      : 'none tells the places apart, so they will be numbered',
  };
}

function readJoined(
  pairing: Pairing,
  given: TableOptions,
  keepsShapes: boolean,
): Reading {
  const { layer, sheet, shapes, table } = pairing;
  const sample = { ...sheet, rows: matchedRows(pairing) };
  const names = [
    (keepsShapes ? nameIn(layer) : undefined) ?? nameIn(sample, table.columns),
    (keepsShapes ? groupIn(layer, shapes.columns) : undefined) ??
      groupIn(sample, table.columns),
  ].filter((name) => name !== shapes.name);
  const options = {
    ...withTaking(sample, table.columns, names, given),
    id: shapes.name,
    tableId: table.name,
    sheet: sheet.part,
    transpose: sheet.isTransposed,
  };
  return { layer, sheet, options, keys: describeMatch(pairing) };
}

/** The sheets of a file, each way round that the options allow. */
export async function sheetsIn(
  path: string,
  sources: readonly TableSource[],
  given: TableOptions,
): Promise<Candidate[]> {
  const tables = await tablesIn(path, sources, given);
  const { transpose } = given;
  if (transpose === false) return tables;
  const turned = await transposes(tables, transpose ?? false);
  return transpose ? turned : [...tables, ...turned];
}

/** How a file is best joined to one of these layers. With `keepsShapes`, the layer's names are kept too. */
export async function readingsOf(
  layers: readonly Candidate[],
  path: string,
  sources: readonly TableSource[],
  given: Reading['options'],
  keepsShapes: boolean,
): Promise<Readings> {
  const pairings = pairingsOf(
    layers,
    await sheetsIn(path, sources, given),
    given,
  );
  if (!given.header && lacksHeader(pairings[0]!))
    return readingsOf(
      layers,
      path,
      sources,
      { ...given, header: [] },
      keepsShapes,
    );
  const read = (pairing: Pairing): Reading =>
    readJoined(pairing, given, keepsShapes);
  const tops = pairings.filter(
    (pairing, i) =>
      pairings.findIndex(({ sheet }) => sheet === pairing.sheet) === i,
  );
  // A sheet that only lists the places matches as well as the one with their numbers.
  const first =
    tops
      .slice(0, SHEETS_COMPARED)
      .find((pairing) => tops.length === 1 || hasAmounts(read(pairing))) ??
    tops[0]!;
  const isClose = ({ score }: Pairing): boolean => score >= CLOSE * first.score;
  const { best, rival } = settle(
    pairings.filter(
      ({ sheet, layer }) => sheet === first.sheet && layer === first.layer,
    ),
  );
  const sheets = tops.filter(
    (other) =>
      other.sheet.part !== first.sheet.part &&
      isClose(other) &&
      hasAmounts(read(other)),
  );
  return {
    best: await withHeader(read(best)),
    rival: rival && (await withHeader(read(rival))),
    sheets: sheets.map(({ sheet }) => sheet.part!),
  };
}

const hasAmounts = ({ options }: Reading): boolean =>
  Boolean(options.values ?? options.columns);
