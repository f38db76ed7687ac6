const INTERVAL_MICROSECONDS = 250;

/**
 * The map reaches these through a wrapper of ours, in the middle of its own
 * drawing. A profile may put the name of the class before each.
 */
const MAP_OWN_WORK = /(^|\.)(coalesceChanges|initializeTileState)$/;

/**
 * Runs `work`, and gives the longest time, in ms, that one of the page's tasks
 * spent under a stack frame that `isOurs` accepts; and the longest task of all.
 */
export async function longestTasks(page, isOurs, work) {
  const session = await page.context().newCDPSession(page);
  await session.send('Profiler.enable');
  await session.send('Profiler.setSamplingInterval', {
    interval: INTERVAL_MICROSECONDS,
  });
  await session.send('Profiler.start');
  const tasks = await tasksDuring(page, work);
  const { profile } = await session.send('Profiler.stop');
  const samples = ourSamples(profile, isOurs);
  if (samples.length === 0)
    throw new Error('The profile shows none of our code.');
  const oursIn = ({ ts, dur }) =>
    samples.reduce(
      (sum, { at, weight }) =>
        at >= ts && at <= ts + dur ? sum + Math.min(weight, at - ts) : sum,
      0,
    );
  return {
    ours: Math.max(...tasks.map(oursIn)) / 1000,
    any: Math.max(...tasks.map(({ dur }) => dur)) / 1000,
  };
}

/** The longest of the page's tasks, in ms, with no profiler to slow them. */
export async function longestTask(page, work) {
  return (
    Math.max(...(await tasksDuring(page, work)).map(({ dur }) => dur)) / 1000
  );
}

async function tasksDuring(page, work) {
  const browser = page.context().browser();
  await browser.startTracing(page, {
    categories: ['disabled-by-default-devtools.timeline', 'blink.user_timing'],
  });
  await page.evaluate(() => void performance.mark('page-thread'));
  await work();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const mark = traceEvents.find(({ name }) => name === 'page-thread');
  return traceEvents.filter(
    ({ name, pid, tid, ts, dur }) =>
      name === 'RunTask' &&
      pid === mark.pid &&
      tid === mark.tid &&
      ts > mark.ts &&
      dur > 500,
  );
}

function ourSamples({ nodes, samples, timeDeltas, startTime }, isOurs) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const ours = new Set();
  const visit = (node, isUnderOurs) => {
    if (MAP_OWN_WORK.test(node.callFrame.functionName)) return;
    if (isUnderOurs || isOurs(node.callFrame)) ours.add(node.id);
    for (const child of node.children ?? [])
      visit(byId.get(child), ours.has(node.id));
  };
  visit(nodes[0], false);

  let at = startTime;
  let wasOurs = false;
  return samples.flatMap((id, i) => {
    at += timeDeltas[i];
    // Collecting garbage is charged to whoever was running.
    if (byId.get(id).callFrame.functionName !== '(garbage collector)')
      wasOurs = ours.has(id);
    return wasOurs ? { at, weight: timeDeltas[i] } : [];
  });
}
