import { type FileReply, LoadError } from '../../addon/model/table-protocol';

export type Part = Pick<FileReply, 'bytes' | 'version'>;
type Refetch = (start: number, end: number) => Promise<Part>;

interface Range {
  start: number;
  end: number;
  digest: number;
  /** The versions that are known to have these bytes. */
  versions: Set<Part['version']>;
}

/** One of several servers may answer with a version that a range is already known in, which tells nothing. */
const TRIES = 4;

export const changed = (url: string): LoadError =>
  new LoadError(
    `${url} has changed on the server since it was opened. Call setTable to read it afresh.`,
  );

function digestOf(bytes: ArrayBuffer): number {
  const words = new Int32Array(bytes, 0, Math.floor(bytes.byteLength / 4));
  let digest = 0;
  for (const byte of new Uint8Array(bytes, words.byteLength))
    digest = digest * 256 + byte;
  for (let i = 0; i < words.length; i++) {
    digest = Math.imul(digest ^ words[i]!, 0x9e3779b1);
    digest ^= digest >>> 15;
  }
  return digest;
}

/**
 * What has been read of a remote file. Hosts give new ETags to the same bytes,
 * so another version counts as a change only if one of these ranges differs in it.
 */
export class ReadRanges {
  private readonly ranges = new Map<string, Range>();
  private readonly versions = new Set<Part['version']>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly url: string) {}

  /** Rejects unless this part and all before it are of one file. */
  add(
    start: number,
    end: number,
    { bytes, version }: Part,
    refetch: Refetch,
  ): Promise<void> {
    const digest = digestOf(bytes);
    // Parts take turns, so that those that come together share one check.
    const adding = this.turn.then(async () => {
      const key = `${start}-${end}`;
      const range = this.ranges.get(key) ?? {
        start,
        end,
        digest,
        versions: new Set(),
      };
      if (range.digest !== digest) throw changed(this.url);
      range.versions.add(version);
      if (this.versions.add(version).size > 1)
        await Promise.all(
          Array.from(this.ranges.values(), (one) =>
            this.confirm(one, version, refetch),
          ),
        );
      this.ranges.set(key, range);
    });
    this.turn = adding.catch(() => {});
    return adding;
  }

  private async confirm(
    { start, end, digest, versions }: Range,
    version: Part['version'],
    refetch: Refetch,
  ): Promise<void> {
    if (versions.has(version)) return;
    for (let i = 0; i < TRIES; i++) {
      const again = await refetch(start, end);
      if (digestOf(again.bytes) !== digest) throw changed(this.url);
      if (!versions.has(again.version)) break;
    }
    versions.add(version);
  }
}
