/* global workerpool */
import { wrap } from 'comlink';
import { createPool, spawn } from 'ember-vector-data-view/workers';

import { loads, race } from './race.mjs';

export async function calls(rounds) {
  const { api } = await spawn('/ours.js');
  const remote = wrap(new Worker('/comlink.js'));
  const contenders = {
    ours: (name, args) => api[name](...args),
    comlink: (name, args) => remote[name](...args),
  };
  return {
    oneAtATime: await race(loads.oneAtATime(200), contenders, rounds * 10),
    burst: await race(loads.burst(2000), contenders, rounds),
    burstOfObjects: await race(loads.burstOfObjects(2000), contenders, rounds),
  };
}

export async function pools(rounds, cpuTasks) {
  const peer = workerpool.pool('/workerpool.js', {
    minWorkers: 2,
    maxWorkers: 2,
  });
  const contenders = {
    ours: createPool('/ours.js', { size: 2 }).call,
    workerpool: (name, args) => peer.exec(name, args),
  };
  const single = (await spawn('/ours.js')).call;
  return {
    cpuBound: await race(
      loads.cpuBound(cpuTasks),
      { ...contenders, single },
      rounds,
    ),
    burst: await race(loads.burst(2000), contenders, rounds),
  };
}
