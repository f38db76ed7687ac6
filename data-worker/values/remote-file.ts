import type { AsyncBuffer } from 'hyparquet';
import {
  type FileReply,
  type FileRequest,
  LoadError,
} from '../../addon/model/table-protocol';
import type { AskPage } from './page';
import { checkStart } from './parquet';

/** A file this small comes whole with the first request. */
const FIRST_BYTES = 16_384;

/** One version of a Parquet file on a server. It is read by HTTP ranges, unless the server sends all of it. */
export class RemoteFile {
  private whole?: ArrayBuffer;
  private readonly size: number;

  private constructor(
    private readonly askPage: AskPage,
    private readonly request: FileRequest,
    private readonly first: FileReply,
  ) {
    this.size = first.size ?? first.bytes.byteLength;
    if (first.bytes.byteLength === this.size) this.whole = first.bytes;
  }

  static async open(
    askPage: AskPage,
    request: FileRequest,
    signal: AbortSignal,
  ): Promise<RemoteFile> {
    const range: FileRequest['range'] = [0, FIRST_BYTES];
    const first = await askPage('file', { ...request, range }, signal);
    checkStart(request.url, first.bytes);
    return new RemoteFile(askPage, request, first);
  }

  reader(signal: AbortSignal): AsyncBuffer {
    return {
      byteLength: this.size,
      slice: (start, end = this.size) =>
        this.whole?.slice(start, end) ?? this.fetch(start, end, signal),
    };
  }

  private async fetch(
    start: number,
    end: number,
    signal: AbortSignal,
  ): Promise<ArrayBuffer> {
    const { url } = this.request;
    const { bytes, isPart, size, version } = await this.askPage(
      'file',
      { ...this.request, range: [start, end] },
      signal,
    );
    const sizeNow = isPart ? (size ?? this.size) : bytes.byteLength;
    if (version !== this.first.version || sizeNow !== this.size)
      throw new LoadError(
        `${url} has changed on the server since it was opened. Call setTable to read it afresh.`,
      );
    if (!isPart) return (this.whole = bytes).slice(start, end);
    if (bytes.byteLength !== end - start)
      throw new LoadError(
        `${url} was cut short: ${bytes.byteLength} of the ${end - start} bytes asked for came.`,
      );
    return bytes;
  }
}
