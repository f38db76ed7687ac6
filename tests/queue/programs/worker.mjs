import { once } from 'node:events';
import { existsSync, watch } from 'node:fs';
import { dirname } from 'node:path';
import { expose } from '../../../bundles/worker.mjs';
import { Money } from './money.mjs';

const log = [];

async function untilExists(path) {
  const watcher = watch(dirname(path));
  while (!existsSync(path)) await once(watcher, 'change');
  watcher.close();
}

expose({
  add: (a, b) => a + b,
  echo: (value) => value,
  bytes: (count) => new Uint8Array(count),
  double: (money) => new Money(money instanceof Money && money.cents * 2),
  note: (entry) => void log.push(entry),
  log: () => log,
  weigh: (entry, bytes) => (log.push(entry), bytes.length),
  data() {
    return this.data;
  },
  raise(value) {
    throw value;
  },
  fail(name, message = 'No good.') {
    const error = new Error(message, { cause: new RangeError('Too far.') });
    throw Object.assign(error, { name, rows: new Set([1n]) });
  },
  failUntil(attempts) {
    if (log.push('attempt') < attempts) throw new Error('Not yet.');
    return log.length;
  },
  count(to) {
    for (let i = 1; i <= to; i++) this.progress(new Date(i));
  },
  async untilAborted() {
    log.push('started');
    this.progress();
    await once(this.signal, 'abort');
    log.push('aborted');
    throw this.signal.reason;
  },
  async untilFile(path) {
    await untilExists(path);
    return 'released';
  },
  async square(n, gate) {
    if (gate) await untilExists(gate);
    return n * n;
  },
  spin() {
    for (;;);
  },
  crash: () => process.exit(3),
  *stream() {
    yield 1;
  },
});
