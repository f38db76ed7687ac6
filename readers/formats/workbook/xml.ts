import { SaxesParser } from 'saxes';
import { LIMITS } from '../../limits';
import { byteSize, ReadError } from '../../messages';
import { damaged, type InputFile } from '../../files/file';
import type { Member } from '../../files/zip';

export type Attributes = Record<string, string | undefined>;

interface Visitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what stands directly in the element. */
  close?(name: string, text: string): void;
}

const DEEPEST = 100;

/** Some programs give every element a prefix, as in `x:row`. */
const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export async function bytesOf(
  path: string,
  member: Member,
): Promise<ReturnType<InputFile['bytes']>> {
  if (member.size > LIMITS.sheetBytes) {
    throw new ReadError(
      'too-large',
      `${path} has a sheet of ${byteSize(member.size)} unzipped, past the limit of ${byteSize(LIMITS.sheetBytes)}. Save it as CSV.`,
    );
  }
  return (await member.open()).bytes();
}

/** Streams one XML file of a workbook. Entities are never expanded. */
export async function scanXml(
  path: string,
  member: Member,
  visitor: Visitor,
): Promise<void> {
  const parser = new SaxesParser({ position: false });
  let text = '';
  let depth = 0;
  parser.on('error', (error) => {
    throw damaged(path, 'workbook', error);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > DEEPEST)
      throw damaged(path, 'workbook', 'it nests too deeply');
    text = '';
    visitor.open?.(localName(name), attributes as Attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(localName(name), text);
    text = '';
  });
  const decoder = new TextDecoder();
  for await (const chunk of await bytesOf(path, member)) {
    parser.write(decoder.decode(chunk, { stream: true }));
  }
  parser.close();
}
