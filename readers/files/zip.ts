import {
  ERR_INVALID_CRC32,
  type FileEntry,
  Reader,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { LIMITS } from '../limits';
import { byteSize, counted, ReadError } from '../messages';
import {
  chunksOf,
  damaged,
  decoding,
  fileFrom,
  type InputFile,
  type Stored,
  storedOf,
} from './file';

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

const STORED = 0;
const DEFLATED = 8;

class StoredReader extends Reader<Stored> {
  constructor(private readonly stored: Stored) {
    super(stored);
    this.size = stored.size;
  }

  override readUint8Array(start: number, length: number): Promise<Uint8Array> {
    return this.stored.slice(start, start + length);
  }
}

function check(path: string, entry: FileEntry): void {
  const { uncompressedSize: size, compressedSize, filename } = entry;
  if (entry.encrypted) {
    throw new ReadError(
      'unread-format',
      `${path} has a password. Unzip it first.`,
    );
  }
  if (![STORED, DEFLATED].includes(entry.compressionMethod)) {
    throw new ReadError(
      'unread-format',
      `${path} is compressed by an unusual method. Unzip it first.`,
    );
  }
  const isBomb = size > BOMB.bytes && size > compressedSize * BOMB.ratio;
  if (isBomb && !/\.dbf$/i.test(filename)) {
    throw new ReadError(
      'too-large',
      `${path} swells to ${byteSize(size)}, past the limit of ${BOMB.ratio} times its zipped size. If it is sound, unzip it first.`,
    );
  }
}

function memberOf(
  { path: archive, timed }: InputFile,
  entry: FileEntry,
): Member {
  const name = entry.filename.replaceAll('\\', '/').replace(/\p{Cc}/gu, ' ');
  const path = `${archive}/${name}`;
  async function* bytes(): AsyncIterable<Uint8Array> {
    let fail!: (error: unknown) => void;
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
      start: (stream) => (fail = (error) => stream.error(error)),
    });
    const writing = entry.getData(writable, { checkCrc32: true });
    writing.catch(fail);
    try {
      yield* chunksOf(readable);
      await writing;
    } catch (error) {
      const isChecksum = (error as Error).message === ERR_INVALID_CRC32;
      throw damaged(
        archive,
        FORMAT,
        isChecksum ? 'a checksum is wrong' : error,
      );
    }
  }
  return {
    name,
    size: entry.uncompressedSize,
    open() {
      check(path, entry);
      return fileFrom({ path, bytes, timed });
    },
  };
}

/** Lists an archive. Its limits are checked here, before anything is unzipped. */
export function openZip(file: InputFile): Promise<Member[]> {
  const { path } = file;
  const { files, bytes } = LIMITS.archive;
  return decoding(path, FORMAT, async () => {
    const zip = new ZipReader(new StoredReader(await storedOf(file)), {
      useWebWorkers: false,
    });
    const members = [];
    let [count, total] = [0, 0];
    for await (const entry of zip.getEntriesGenerator()) {
      if (++count > files) {
        throw new ReadError(
          'too-large',
          `${path} holds more than the limit of ${counted(files, 'file')}. Unzip the one that you need.`,
        );
      }
      total += entry.uncompressedSize;
      if (total > bytes) {
        throw new ReadError(
          'too-large',
          `${path} unzips to more than the limit of ${byteSize(bytes)}. Unzip the file that you need.`,
        );
      }
      if (entry.directory) continue;
      const member = memberOf(file, entry);
      if (!LITTER.test(member.name)) members.push(member);
    }
    return members;
  });
}

export const isWorkbook = (members: readonly Member[]): boolean =>
  members.some(({ name }) => name === 'xl/workbook.xml');
