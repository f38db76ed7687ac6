// A world in which the test decides when each message arrives and each timer fires.
import { setImmediate as microtasksDone } from 'node:timers/promises';
import { WorkerCrashError } from '../../addon/workers/errors.ts';
import { createRuntime } from '../../addon/workers/runtime/runtime.ts';

/** Replaces the clock until the end of the test `t`. */
export function fakeClock(t) {
  const timers = new Set();
  let now = 0;
  const { setTimeout, clearTimeout, performance } = globalThis;
  t.after(() =>
    Object.assign(globalThis, { setTimeout, clearTimeout, performance }),
  );
  Object.assign(globalThis, {
    performance: { now: () => now },
    clearTimeout: (timer) => timers.delete(timer),
    setTimeout(action, delay) {
      const timer = { action, at: now + delay };
      timers.add(timer);
      return timer;
    },
  });
  return {
    timers,
    async advance(duration) {
      const end = now + duration;
      for (;;) {
        const [timer] = [...timers].sort((a, b) => a.at - b.at);
        if (!timer || timer.at > end) break;
        timers.delete(timer);
        now = timer.at;
        timer.action();
        await microtasksDone();
      }
      now = end;
    },
  };
}

/** Workers that run the real runtime on this thread. `handlersOf` gets each new worker. */
export function fakeWorkers(handlersOf) {
  const alive = [];

  function start(listener) {
    const mail = [];
    let toWorker;
    const send = (deliver) => (data) => {
      const copy = structuredClone(data);
      mail.push(() => deliver(copy));
    };
    const worker = {
      mail,
      crash: () => listener.onFailure(new WorkerCrashError('Crashed.')),
    };
    alive.push(worker);
    createRuntime({
      post: send(listener.onMessage),
      listen: (onMessage) => (toWorker = onMessage),
    }).expose(handlersOf(worker));
    return {
      post: send(toWorker),
      terminate: () => alive.splice(alive.indexOf(worker), 1),
    };
  }

  return {
    alive,
    launcher: { label: 'Worker (simulated)', start },
    async deliver(worker, count) {
      while (count-- > 0 && alive.includes(worker) && worker.mail.length > 0) {
        worker.mail.shift()();
        await microtasksDone();
      }
    },
  };
}
