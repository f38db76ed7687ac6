import type { Need } from '../need';

/** How many may run at once. Those that are not urgent leave the browser connections for tiles. */
const MAX_URGENT = 16;
const MAX_BACKGROUND = 4;

interface Download {
  needs: Set<Need>;
  controller: AbortController;
  promise: Promise<void>;
  /** Absent once it has started. */
  start?: () => void;
}

/** The fetches under way. Each is shared by all that need it, and aborted when none does. A failure is not remembered. */
export class Downloads {
  private readonly byKey = new Map<string, Download>();
  private running = 0;

  has(key: string): boolean {
    return this.byKey.has(key);
  }

  /** Waits for the download with this key, which `work` makes unless it is under way. */
  async share(
    key: string,
    need: Need,
    work?: (signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    need.onEnd(this.release);
    const download = this.byKey.get(key) ?? this.add(key, work!);
    download.needs.add(need);
    this.startWaiting();
    await download.promise;
  }

  abort(prefix: string): void {
    for (const [key, { needs }] of this.byKey)
      if (key.startsWith(prefix)) needs.clear();
    this.abortUnneeded();
  }

  private add(
    key: string,
    work: (signal: AbortSignal) => Promise<void>,
  ): Download {
    const controller = new AbortController();
    const download = { needs: new Set(), controller } as Download;
    download.promise = new Promise<void>((resolve, reject) => {
      const { signal } = controller;
      signal.addEventListener('abort', () => reject(signal.reason as Error));
      download.start = () => {
        download.start = undefined;
        this.running++;
        work(signal).then(resolve, reject);
      };
    }).finally(() => {
      if (this.byKey.get(key) === download) this.byKey.delete(key);
      if (!download.start) this.running--;
      this.startWaiting();
    });
    this.byKey.set(key, download);
    return download;
  }

  private readonly release = (need: Need): void => {
    for (const { needs } of this.byKey.values()) needs.delete(need);
    this.abortUnneeded();
  };

  private abortUnneeded(): void {
    for (const [key, { needs, controller }] of this.byKey) {
      if (needs.size > 0) continue;
      this.byKey.delete(key);
      controller.abort();
    }
  }

  /** The urgent go first, and then the latest need, so that a tooltip does not queue behind a long series. */
  private startWaiting(): void {
    while (this.running < MAX_URGENT) {
      let next: Download | undefined;
      let best = 0;
      for (const download of this.byKey.values()) {
        const rank = download.start ? rankOf(download) : 0;
        if (rank > best) [next, best] = [download, rank];
      }
      if (!next || (best < Infinity && this.running >= MAX_BACKGROUND)) return;
      next.start!();
    }
  }
}

function rankOf({ needs }: Download): number {
  let rank = 0;
  for (const { isUrgent, order } of needs)
    rank = Math.max(rank, isUrgent ? Infinity : order);
  return rank;
}
