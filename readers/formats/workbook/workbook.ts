import { quote, type Notes } from '../../messages';
import { damaged, type InputFile } from '../../files/file';
import { cellOf } from '../../records';
import type { TableSource } from '../../table';
import type { Member } from '../../files/zip';
import { numberFormat, type NumberFormat } from './number-formats';
import { RichText } from './rich-text';
import { openSheet } from './sheet';
import { scanXml, type Attributes } from './xml';

/** One of the files that a workbook is made of. */
interface Part {
  id: string;
  /** Such as `worksheet` or `styles`. */
  kind: string;
  member: Member;
}

async function elementsOf(
  path: string,
  member: Member | undefined,
  names: readonly string[],
): Promise<[name: string, attributes: Attributes][]> {
  const found: [string, Attributes][] = [];
  if (!member) return found;
  await scanXml(path, member, {
    open(name, attributes) {
      if (names.includes(name)) found.push([name, attributes]);
    },
  });
  return found;
}

/** A link's target is a path from the folder `xl`. */
function nameOf(target: string): string {
  const names = target.startsWith('/') ? [] : ['xl'];
  for (const name of target.split('/'))
    if (name === '..') names.pop();
    else if (name && name !== '.') names.push(name);
  return names.join('/');
}

async function partsOf(
  path: string,
  named: (name: string) => Member | undefined,
): Promise<Part[]> {
  const links = await elementsOf(path, named('xl/_rels/workbook.xml.rels'), [
    'Relationship',
  ]);
  return links.flatMap(([, { Id: id = '', Type = '', Target = '' }]) => {
    const kind = Type.replace(/.*\//, '');
    if (!/^(worksheet|styles|sharedStrings)$/.test(kind)) return [];
    const member = named(nameOf(Target));
    if (!member) throw damaged(path, 'workbook', `it lacks ${quote(Target)}`);
    return [{ id, kind, member }];
  });
}

async function readTexts(
  path: string,
  member?: Member,
): Promise<{ texts: string[]; footnotes: Map<number, string> }> {
  const texts: string[] = [];
  const footnotes = new Map<number, string>();
  if (!member) return { texts, footnotes };
  const rich = new RichText();
  await scanXml(path, member, {
    open: (name, attributes) => rich.open(name, attributes),
    close(name, content) {
      if (name !== 'si') return rich.close(name, content);
      const { text, footnote } = rich.take();
      if (footnote) footnotes.set(texts.length, footnote);
      texts.push(cellOf(text));
    },
  });
  return { texts, footnotes };
}

async function readFormats(
  path: string,
  member: Member | undefined,
  startsIn1904: boolean,
): Promise<NumberFormat[]> {
  const sections = ['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'];
  const elements = await elementsOf(path, member, [
    ...sections,
    'numFmt',
    'xf',
  ]);
  const codes = new Map<number, string | undefined>();
  const formats = [];
  let section = '';
  for (const [name, { numFmtId = '0', formatCode }] of elements) {
    const id = Number(numFmtId);
    if (sections.includes(name)) section = name;
    else if (section === 'numFmts') codes.set(id, formatCode);
    else if (section === 'cellXfs') {
      formats.push(numberFormat(id, codes.get(id), startsIn1904));
    }
  }
  return formats;
}

/** The sheets of an .xlsx file. */
export function openWorkbook(
  { path, timed }: InputFile,
  members: readonly Member[],
  notes: Notes,
): Promise<TableSource[]> {
  const named = (name: string): Member | undefined =>
    members.find((member) => member.name.toLowerCase() === name.toLowerCase());
  return timed(path, async () => {
    const parts = await partsOf(path, named);
    const partOf = (kind: string): Member | undefined =>
      parts.find((part) => part.kind === kind)?.member;
    const elements = await elementsOf(path, named('xl/workbook.xml'), [
      'workbookPr',
      'sheet',
      'calcPr',
    ]);
    const isSet = (setting: string): boolean =>
      elements.some(([, given]) => /^(1|true)$/.test(given[setting] ?? ''));
    const startsIn1904 = isSet('date1904');
    const shared = {
      timed,
      notes,
      awaitsCalculation: isSet('fullCalcOnLoad'),
      ...(await readTexts(path, partOf('sharedStrings'))),
      formats: await readFormats(path, partOf('styles'), startsIn1904),
    };
    const sheets = elements.flatMap(([, attributes]): TableSource[] => {
      const { name = '', state = 'visible' } = attributes;
      const [, id] =
        Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      const member = parts.find((part) => part.id === id)?.member;
      if (!member) return [];
      const where = `${path}, sheet ${quote(name)}`;
      return [
        {
          name,
          isHidden: state !== 'visible',
          open: (search) => openSheet(where, member, shared, search),
        },
      ];
    });
    if (sheets.length === 0) throw damaged(path, 'workbook', 'it has no sheet');
    return sheets;
  });
}
