import { InputError } from '../readers/messages';

export interface WorkFlags {
  queue: string;
  redis: string;
  max?: number;
  concurrency?: number;
  isolation?: 'thread' | 'process';
  keepResults?: number;
  lockDuration?: number;
}

/** Serves a queue until a signal comes. The first lets running jobs finish, and a second does not. */
export async function work(
  script: string,
  { queue, redis, ...options }: WorkFlags,
): Promise<void> {
  const forced = new AbortController();
  const stopRequested = new Promise<void>((resolve) => {
    let signals = 0;
    for (const name of ['SIGTERM', 'SIGINT'])
      process.on(name, () => (++signals > 1 ? forced.abort() : resolve()));
  });

  try {
    // Not bundled here, so that it finds its peers and shares its code with `core`.
    const { serveQueue } = await import('ember-vector-data-view/queue');
    const server = await serveQueue(queue, script, {
      ...options,
      connection: redis,
      signal: forced.signal,
    });
    console.log(`Serving the queue "${queue}" with ${script}`);
    await stopRequested;
    console.log('Finishing the running jobs. Signal again to stop now.');
    await server.close();
  } catch (cause) {
    throw new InputError((cause as Error).message, { cause });
  }
  if (forced.signal.aborted) process.exitCode = 1;
}
