import { createCaller, startOn } from '../caller';
import type { Cancellable } from '../cancellable';
import { WorkerTerminatedError } from '../errors';
import type { AnyWorker, Api } from '../types';
import type { Submit, Work } from '../work';

/** The work behind `pool.queue`: lends a worker to a function on this thread. */
export function exclusiveWork(
  use: (api: Api<AnyWorker>) => unknown,
  inlineSources: Map<string, string>,
): Work {
  if (typeof use !== 'function')
    throw new TypeError('queue() takes a function, such as (api) => api.f().');

  const start: Work['start'] = (connection, settle) => {
    const calls = new Set<Cancellable>();
    const over = new WorkerTerminatedError('The worker is no longer held.');
    let ending: [isOk: boolean, value: unknown] | undefined;
    let isReleased = false;

    // The worker is free only when it has answered every call, aborted or not.
    function releaseIfDone(): void {
      const isBusy = connection.channel.pending.size > 0;
      if (!ending || isReleased || (isBusy && !connection.endReason)) return;
      isReleased = true;
      connection.endWatchers.delete(onCrash);
      settle(...ending);
    }
    function end(isOk: boolean, value: unknown): void {
      ending ??= [isOk, value];
      releaseIfDone();
    }
    function onCrash(reason: Error): void {
      end(false, reason);
    }

    const submit: Submit = (work, outcome, options) => {
      if (ending) throw over;
      const watched: Work = {
        name: work.name,
        start: (_, settleCall) =>
          work.start(
            connection,
            (isOk, value) => {
              settleCall(isOk, value);
              releaseIfDone();
            },
            false,
          ),
      };
      startOn(connection, watched, outcome, options);
      calls.add(outcome);
      outcome.finally(() => calls.delete(outcome));
    };

    connection.endWatchers.add(onCrash);
    Promise.resolve(createCaller(submit, inlineSources).api)
      .then((api) => ending ?? use(api))
      .then(
        (result) => end(true, result),
        (error) => end(false, error),
      );
    return () => {
      for (const call of calls) call.stop(over);
      end(false, over);
    };
  };
  return { name: 'queue', isExclusive: true, start };
}
