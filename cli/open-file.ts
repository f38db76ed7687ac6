import { open, stat } from 'node:fs/promises';
import { type InputFile, storedFile } from '../readers/files/file';
import { decodeText, type TextFile } from '../readers/files/text';
import { InputError, type Notes } from '../readers/messages';
import { withTimeLimit } from './supervisor/child';

/** Node's own `openAsBlob` cannot reach past 4 GB. */
export async function openFile(path: string): Promise<InputFile> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) throw new InputError(`There is no file ${path}.`);
  if (!stats.isFile()) {
    throw new InputError(`${path} is a folder or a pipe. Name a file.`);
  }
  async function slice(
    start: number,
    end: number,
  ): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    const file = await open(path);
    try {
      for (let at = 0; at < bytes.length;) {
        const rest = bytes.length - at;
        const { bytesRead } = await file.read(bytes, at, rest, start + at);
        if (bytesRead === 0)
          throw new InputError(`${path} changed while it was read. Try again.`);
        at += bytesRead;
      }
      return bytes;
    } finally {
      await file.close();
    }
  }
  const { size } = stats;
  return storedFile(path, { size, slice }, withTimeLimit);
}

export const openText = async (path: string, notes: Notes): Promise<TextFile> =>
  decodeText(await openFile(path), undefined, notes);
