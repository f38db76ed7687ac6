import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { LIMITS } from '../limits';
import { byteSize, counted, InputError } from '../messages';
import { damaged, decoding, fileFrom, readWhole, type InputFile } from './file';

/** A file in an archive. It is only ever streamed, so its name never becomes a path. */
export interface Member {
  name: string;
  size: number;
  open(): Promise<InputFile>;
}

const FORMAT = 'zip archive or workbook';
/** What macOS adds to an archive. */
const LITTER = /(^|\/)(__MACOSX\/|\.[^/]*$)|\/$/;
/** Real data shrinks far less than this, except the padded fields of a .dbf. */
const BOMB = { ratio: 500, bytes: 50_000_000 };

async function zipOf(file: InputFile): Promise<ZipFile> {
  const options = { lazyEntries: true, autoClose: false };
  return file.location
    ? promisify<string, Options, ZipFile>(yauzl.open)(file.location, options)
    : promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(
        await readWhole(file),
        options,
      );
}

function check(path: string, entry: Entry): void {
  const { uncompressedSize: size, compressedSize, fileName } = entry;
  if (entry.isEncrypted()) {
    throw new InputError(`${path} has a password. Unzip it first.`);
  }
  if (!entry.canDecodeFileData()) {
    throw new InputError(
      `${path} is compressed by an unusual method. Unzip it first.`,
    );
  }
  const isBomb = size > BOMB.bytes && size > compressedSize * BOMB.ratio;
  if (isBomb && !/\.dbf$/i.test(fileName)) {
    throw new InputError(
      `${path} swells to ${byteSize(size)}, past the limit of ${BOMB.ratio} times its zipped size. If it is sound, unzip it first.`,
    );
  }
}

function memberOf(archive: string, zip: ZipFile, entry: Entry): Member {
  const name = entry.fileName.replace(/\p{Cc}/gu, ' ');
  const path = `${archive}/${name}`;
  async function* bytes(): AsyncIterable<Buffer> {
    let checksum = 0;
    try {
      for await (const chunk of await zip.openReadStreamPromise(entry)) {
        checksum = crc32(chunk as Buffer, checksum);
        yield chunk as Buffer;
      }
    } catch (error) {
      throw damaged(archive, FORMAT, error);
    }
    // The library leaves this check to its caller.
    if (checksum !== entry.crc32) {
      throw damaged(archive, FORMAT, 'a checksum is wrong');
    }
  }
  return {
    name,
    size: entry.uncompressedSize,
    open() {
      check(path, entry);
      return fileFrom(path, bytes);
    },
  };
}

/** Lists an archive. Its limits are checked here, before anything is unzipped. */
export function openZip(file: InputFile): Promise<Member[]> {
  const { path } = file;
  const { files, bytes } = LIMITS.archive;
  return decoding(path, FORMAT, async () => {
    const zip = await zipOf(file);
    if (zip.entryCount > files) {
      throw new InputError(
        `${path} holds more than the limit of ${counted(files, 'file')}. Unzip the one that you need.`,
      );
    }
    const members = [];
    let total = 0;
    for await (const entry of zip.eachEntry()) {
      total += entry.uncompressedSize;
      if (total > bytes) {
        throw new InputError(
          `${path} unzips to more than the limit of ${byteSize(bytes)}. Unzip the file that you need.`,
        );
      }
      const isLitter = LITTER.test(entry.fileName);
      if (!isLitter) members.push(memberOf(path, zip, entry));
    }
    return members;
  });
}

export const isWorkbook = (members: readonly Member[]): boolean =>
  members.some(({ name }) => name === 'xl/workbook.xml');
