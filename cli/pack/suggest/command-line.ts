import { flag, shellWord } from '../../../readers/messages';
import type { Setting } from '../../../readers/reshape/where';
import type { Flags } from '../options';

const LINE_LENGTH = 76;

const settings = (
  name: string,
  list: readonly Setting[] = [],
): [string, string][] =>
  list.map(({ column, value }) => [name, `${column}=${value}`]);

function wordsOf(flags: Flags): string[] {
  const { id, tableId, header, decimal } = flags;
  const named: [string, string | readonly string[] | undefined][] = [
    ['out', flags.out],
    ['layout', flags.layout],
    ['maxzoom', String(flags.maxzoom)],
    ['object', flags.object],
    ['sheet', flags.sheet],
    ['encoding', flags.encoding],
    ['header', header && (header.join() || '0')],
    ['id', id],
    ['table-id', tableId === id ? undefined : tableId],
    ['lon', flags.lon],
    ['lat', flags.lat],
    ...settings('where', flags.where),
    ['levels', flags.levels],
    ['values', flags.values],
    ['columns', flags.columns?.source],
    ...settings('bucket', flags.bucket),
    ['aggregate', flags.aggregate],
    ['count', flags.count],
    ['decimal', decimal && (decimal === '.' ? 'point' : 'comma')],
    ['dates', flags.dates],
    ['time-zone', flags.timeZone],
    ['missing', flags.missing],
    ['zero', flags.zero],
    ['text', flags.text],
    ['trailing-minus', flags.trailingMinus],
    ['null-island', flags.nullIsland],
    ['keep', flags.keep],
  ];
  return [
    ...[flags.shapes, flags.table ?? []].flat().map(shellWord),
    ...named.flatMap(([name, value]) =>
      value?.length ? flag(name, value) : [],
    ),
    ...(flags.transpose ? ['--transpose'] : []),
  ];
}

/** These flags as a command that can be pasted. */
export function commandOf(flags: Flags): string {
  const lines = ['  npx vector-data-view pack'];
  for (const word of wordsOf(flags)) {
    if (lines.at(-1)!.length + word.length < LINE_LENGTH)
      lines.push(`${lines.pop()} ${word}`);
    else lines.push(`    ${word}`);
  }
  return lines.join(process.platform === 'win32' ? '' : ' \\\n');
}
