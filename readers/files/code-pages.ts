// Loaded only for text that is not UTF-8. `TextDecoder` lacks the DOS code pages, and in some versions of Node misreads Windows-1252.
import { Buffer } from 'buffer';
import iconv from 'iconv-lite';

/** Decodes the next bytes of a text. Without any, it gives what is left at the end. */
export type Decoder = (bytes?: Uint8Array) => string;

export const isCodePage = (name: string): boolean => iconv.encodingExists(name);

export function codePageDecoder(name: string): Decoder {
  const decoder = iconv.getDecoder(name);
  return (bytes) =>
    bytes
      ? decoder.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))
      : (decoder.end() ?? '');
}
