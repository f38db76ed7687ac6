import { setupRenderingTest } from 'ember-qunit';

/** The reason that a promise rejects with. */
export const failureOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Resolved to ${value}`)),
    (reason) => reason,
  );

export const nameOfFailure = async (promise) => (await failureOf(promise)).name;

/** Gives each test `this.worker`, and in `this.started` the URL of every real worker. */
export function setupWorkerService(hooks) {
  const { Worker } = window;
  setupRenderingTest(hooks);

  hooks.beforeEach(function () {
    const started = (this.started = []);
    const alive = (this.alive = new Set());
    window.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        started.push(String(url).replace(location.origin, ''));
        alive.add(this);
      }
      terminate() {
        alive.delete(this);
        super.terminate();
      }
    };
    this.worker = this.owner.lookup('service:worker');
  });

  hooks.afterEach(() => {
    window.Worker = Worker;
  });
}

/** A factory of workers that run this text. */
export const fromText = (text) => () =>
  new Worker(
    URL.createObjectURL(new Blob([text], { type: 'text/javascript' })),
  );
