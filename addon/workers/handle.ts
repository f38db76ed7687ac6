import { begin, createCaller, startOn } from './caller';
import { Cancellable } from './cancellable';
import { checkNumbers } from './check';
import { Connection } from './connection';
import { disposable } from './disposal';
import { WorkerTerminatedError } from './errors';
import type { Hooks } from './hooks';
import { onAbort } from './timing';
import type { AnyWorker, SpawnOptions, WorkerHandle } from './types';
import type { Launcher } from './wire/endpoint';
import { pack, snapshot } from './wire/payload';
import { RequestWork, type Submit } from './work';
import { CALL_KEYS } from './option-keys';
import { warnOfUnknownKeys } from './unknown-keys';

function createHandle(
  connection: Connection,
  hooks: Hooks,
): WorkerHandle<AnyWorker> {
  const { on, off } = connection.channel.listeners;
  let running = 0;
  let closing: Cancellable | undefined;

  function closeIfDone(): void {
    const outcome = closing;
    if (!outcome || running > 0) return;
    connection.close((isOk, value) =>
      isOk ? outcome.resolve(value) : outcome.reject(value),
    );
  }

  const submit: Submit = (work, outcome, options) => {
    if (closing && !connection.endReason)
      throw new WorkerTerminatedError(`${connection.label} is closing.`);
    warnOfUnknownKeys(options, CALL_KEYS, 'the options of a call');
    startOn(connection, work, outcome, options);
    running++;
    if (!work.isStream) outcome.finally(hooks.onWait?.());
    outcome.finally(() => {
      running--;
      closeIfDone();
    });
  };

  return disposable({
    ...createCaller(submit),
    on,
    off,
    emit: <Reply>(name: string, value?: unknown) =>
      begin(
        submit,
        {},
        () => new RequestWork({ type: 'event', name }, pack(value, 'value')),
      ).promise as Promise<Reply>,
    close() {
      if (!closing) {
        closing = new Cancellable();
        closing.finally(hooks.onWait?.());
        closeIfDone();
      }
      return closing.promise;
    },
    terminate: () => Promise.resolve(connection.terminate()),
    closed: new Promise<Error | undefined>((resolve) =>
      connection.endWatchers.add((reason) =>
        resolve(reason instanceof WorkerTerminatedError ? undefined : reason),
      ),
    ),
  });
}

/** `spawn`, for callers that bring their own launcher or watch through hooks. */
export function spawnWith<T = AnyWorker>(
  launcher: Launcher,
  options: SpawnOptions = {},
  hooks: Hooks = {},
): Promise<WorkerHandle<T>> {
  const { signal, initTimeout } = options;
  const started = new Cancellable<WorkerHandle<T>>(signal);
  if (started.isSettled) return started.promise;
  try {
    checkNumbers(options, ['initTimeout']);
    const connection: Connection = new Connection(launcher, {
      data: snapshot(pack(options.data, 'data')),
      initTimeout,
      hooks,
      onReady: () =>
        started.resolve(createHandle(connection, hooks) as WorkerHandle<T>),
    });
    connection.endWatchers.add((reason) => started.reject(reason));
    if (signal) {
      connection.endWatchers.add(
        onAbort(signal, () => connection.terminate('was ended by its signal')),
      );
    }
    started.finally(hooks.onWait?.());
    started.finally(() => started.isStopped && connection.terminate());
  } catch (error) {
    started.reject(error);
  }
  return started.promise;
}
