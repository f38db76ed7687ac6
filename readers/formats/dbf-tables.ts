import { readWhole } from '../files/file';
import type { Member } from '../files/zip';
import type { Notes } from '../messages';
import { tableOf } from '../records';
import type { Table } from '../table';
import { readDbf } from './dbf';

/** The properties of each shapefile in an archive. */
export async function dbfTables(
  members: readonly Member[],
  encoding: string | undefined,
  notes: Notes,
): Promise<{ name: string; table: Table }[]> {
  const tables = [];
  for (const member of members.filter(({ name }) => /\.dbf$/i.test(name))) {
    const name = member.name.slice(0, -'.dbf'.length);
    const beside = await members
      .find((other) => other.name.toLowerCase() === `${name.toLowerCase()}.cpg`)
      ?.open();
    const file = await member.open();
    const given = { cpg: beside?.start, encoding };
    const rows = await readDbf(file.path, await readWhole(file), given, notes);
    const kept = rows.filter((row) => row !== null);
    tables.push({ name, table: tableOf(file.path, 'feature', kept) });
  }
  return tables;
}
