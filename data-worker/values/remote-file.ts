import type { AsyncBuffer } from 'hyparquet';
import type { FileReply, FileRequest } from '../../addon/model/table-protocol';
import type { AskPage } from './page';
import { checkStart } from './parquet';
import { changed, type Part, ReadRanges } from './read-ranges';

/** A file this small comes whole with the first request. */
const FIRST_BYTES = 16_384;

/** One version of a Parquet file on a server. It is read by HTTP ranges, unless the server sends all of it. */
export class RemoteFile {
  private readonly whole?: ArrayBuffer;
  /** From a server that has stopped answering ranges. It may be of another version than the parts before it. */
  private sentWhole?: FileReply;
  private readonly size: number;
  private readonly ranges: ReadRanges;

  private constructor(
    private readonly askPage: AskPage,
    private readonly request: FileRequest,
    first: FileReply,
  ) {
    this.size = first.size ?? first.bytes.byteLength;
    if (first.bytes.byteLength === this.size) this.whole = first.bytes;
    this.ranges = new ReadRanges(request.url);
  }

  static async open(
    askPage: AskPage,
    request: FileRequest,
    signal: AbortSignal,
  ): Promise<RemoteFile> {
    const range: FileRequest['range'] = [0, FIRST_BYTES];
    const first = await askPage(
      'file',
      { ...request, range, needsSize: true },
      signal,
    );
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
    const reply = await this.ask(start, end, signal);
    await this.ranges.add(start, end, reply, (from, to) =>
      this.ask(from, to, signal),
    );
    return reply.bytes;
  }

  /** A range of a file that is as long as the one that was opened. */
  private async ask(
    start: number,
    end: number,
    signal: AbortSignal,
  ): Promise<Part> {
    const { request } = this;
    const reply =
      this.sentWhole ??
      (await this.askPage('file', { ...request, range: [start, end] }, signal));
    const { bytes, isPart, size = this.size, version } = reply;
    const isAsLong = isPart
      ? size === this.size && bytes.byteLength === end - start
      : bytes.byteLength === this.size;
    if (!isAsLong) throw changed(request.url);
    if (isPart) return reply;
    this.sentWhole = reply;
    return { bytes: bytes.slice(start, end), version };
  }
}
