// The columns layout beside packed tiles, over HTTP/2 and gzip on a link of 20 Mbit/s and 40 ms.
// CENSUS_CSV may name the Census Bureau's co-est2020-alldata.csv.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { withBrowser } from './lib/browser.mjs';
import { alternate, median } from './lib/sampling.mjs';
import { dictOf, range, sumOf } from './values/cube.mjs';
import { startHost } from './values/host.mjs';
import { counties, FOLDER, manyPoints, points } from './values/tile-sets.mjs';
import { INSTANT, visit } from './values/visit.mjs';

const PEER = 'packed tiles';
const MEGABYTE = 2 ** 20;
const CACHE_MEGABYTES = 256;
/** Beside its cache of fetched values, the worker keeps this many columns in the order of its rows. */
const WORKING_COLUMNS = 10;
const MEMBERS_READ = 7;
/** The picker's pace along a level of 365 members. */
const PACE_MS = 100;

const isData = ({ path }) => path.startsWith('/data/');
const isTile = ({ path }) => path.endsWith('.pbf');
const isValueFile = ({ path }) => path.endsWith('.parquet');
const kilobytes = (requests) =>
  requests.reduce((sum, { bytes }) => sum + bytes, 0) / 1000;

async function bytesAndZoom(site) {
  const use = async ({ answer }, run) => {
    const first = site.host.log.splice(0);
    const answers = [answer, await run('zoomBy', 1)];
    return { answers, first, zoom: site.host.log };
  };
  const ours = await visit(site, await counties('columns'), { use });
  const theirs = await visit(site, await counties('packed'), { use });
  assert.deepEqual(ours.answers, theirs.answers);
  assert.ok(ours.answers[0].count > 3000);
  assert.ok(ours.first.some(isValueFile) && ours.zoom.some(isTile));

  const bytes = (work, requestsOf, target) => ({
    work,
    peer: PEER,
    ours: [kilobytes(requestsOf(ours))],
    theirs: [kilobytes(requestsOf(theirs))],
    unit: 'kB',
    target,
  });
  const paths = [...ours.first, ...ours.zoom]
    .filter(isValueFile)
    .map(({ path }) => path);
  const table = process.env.CENSUS_CSV ? 'the Census' : 'Census-shaped';
  return [
    bytes(
      `Bytes of data to the first answer, ${table} counties × 187`,
      ({ first }) => first.filter(isData),
      7,
    ),
    bytes(
      'The same, with all scripts and the map engine',
      ({ first }) => first,
    ),
    bytes('Bytes of a zoom step', ({ zoom }) => zoom),
    {
      work: 'Value files fetched twice over that step',
      value: paths.length - new Set(paths).size,
      unit: '',
      atMost: 0,
    },
  ];
}

/** Times first visits to tile sets. All that have a view must give the same, right answer. */
async function firstAnswers(site, tileSets, { features }, rounds) {
  // These visits have the host compress the files.
  for (const tileSet of Object.values(tileSets))
    await visit(site, tileSet, { link: INSTANT });

  const contenders = Object.entries(tileSets).map(([name, tileSet]) => [
    name,
    () => visit(site, tileSet),
  ]);
  const samples = await alternate(Object.fromEntries(contenders), {
    rounds,
    warmUp: 0,
  });
  const [first, ...others] = Object.keys(tileSets)
    .filter((name) => tileSets[name].coordinates)
    .flatMap((name) => samples[name].map(({ answer }) => answer));
  assert.equal(first.sum, sumOf({ features }, 0, 0));
  for (const answer of others) assert.deepEqual(answer, first);
  return samples;
}

async function timeToAnswer(site, quick) {
  const size = { features: 10_000, days: 100, kpis: 7 };
  const ours = await points(size, 'columns');
  const tileSets = {
    ours,
    theirs: await points(size, 'packed'),
    shapes: { ...ours, coordinates: undefined },
  };
  const samples = await firstAnswers(site, tileSets, size, quick ? 1 : 3);
  const row = (work, side, clock, target) => ({
    work,
    peer: PEER,
    ours: samples[side].map((sample) => sample[clock]),
    theirs: samples.theirs.map((sample) => sample[clock]),
    unit: 'ms',
    target,
  });
  return [
    row(
      'From an empty page to the first answer, 10,000 × 700',
      'ours',
      'sinceEmpty',
      10,
    ),
    row(
      "The same, with the page's own script to fetch",
      'ours',
      'sinceNavigation',
    ),
    {
      ...row('The same, beside the shapes alone', 'ours', 'sinceEmpty', 0.8),
      peer: 'the bare map',
      theirs: samples.shapes.map(({ sinceEmpty }) => sinceEmpty),
    },
  ];
}

async function playing(site, quick) {
  const size = { features: 10_000, days: 365, kpis: 1 };
  const days = quick ? 40 : size.days;
  const tileSet = await points(size, 'columns');
  site.host.compress(tileSet.name);
  const steps = await visit(site, tileSet, {
    use: (_, run) => run('play', { days, pace: PACE_MS }),
  });
  assert.deepEqual(
    steps.map(({ sum }) => sum),
    range(days - 1).map((step) => sumOf(size, step + 1, 0)),
  );

  const manifest = readFileSync(`${FOLDER}/${tileSet.name}/tiles.json`);
  const { runWidth, blockRows } = JSON.parse(manifest).vector_data_view.values;
  const hadArrived = (day, time) =>
    range(Math.ceil(size.features / blockRows)).every((block) =>
      site.host.log.some(
        ({ path, sentAt }) =>
          path.endsWith(
            `/${block}/cells-${Math.floor(day / runWidth)}.parquet`,
          ) && sentAt <= time,
      ),
    );
  const later = steps.slice(1);
  return [
    {
      work: `Steps after the first that waited for the network, playing ${days} days of 10,000 points at ${PACE_MS} ms a step`,
      value: later.filter(({ startedAt }, i) => !hadArrived(i + 2, startedAt))
        .length,
      unit: '',
      atMost: 0,
    },
    {
      work: 'The longest of those steps, to the end of its frame',
      value: Math.max(...later.map(({ took }) => took)),
      unit: 'ms',
    },
  ];
}

async function manyKpis(site, quick) {
  const size = {
    features: 100_000,
    days: 100,
    kpis: quick ? MEMBERS_READ : 20,
  };
  const tileSets = {
    many: await manyPoints(size),
    few: await manyPoints({ ...size, days: 20, kpis: 1 }),
  };
  const { many, few } = await firstAnswers(site, tileSets, size, quick ? 1 : 3);
  const time = (samples) => median(samples.map(({ sinceEmpty }) => sinceEmpty));

  // Enough to fill the cache twice over. On the throttled link that would take a minute.
  const members = dictOf(size).kpi.slice(0, MEMBERS_READ);
  const [before, after] = await visit(site, tileSets.many, {
    link: null,
    async use(_, run) {
      const before = await run('memory');
      for (const [kpi, name] of members.entries()) {
        const sums = await run('readDays', name);
        assert.deepEqual(
          sums,
          range(size.days).map((day) => sumOf(size, day, kpi)),
        );
      }
      return [before, await run('memory')].map(
        ({ worker }) => worker / MEGABYTE,
      );
    },
  });
  const columnMegabytes = (size.features * 8) / MEGABYTE;
  const read = members.length * size.days;
  const kpis = (size.days * size.kpis).toLocaleString('en');
  return [
    { work: `First answer, 100,000 × ${kpis}`, value: time(many), unit: 'ms' },
    {
      work: 'The same ÷ that of 100,000 × 20',
      value: time(many) / time(few),
      unit: '×',
      atMost: 1.5,
    },
    { work: "The worker's memory at that answer", value: before, unit: 'MB' },
    {
      work: `Its growth after reading ${read} KPIs, or ${Math.round(read * columnMegabytes)} MB, with a cache of ${CACHE_MEGABYTES} MB and ${WORKING_COLUMNS} working columns`,
      value: after - before,
      unit: 'MB',
      atMost: Math.ceil(CACHE_MEGABYTES + WORKING_COLUMNS * columnMegabytes),
    },
  ];
}

export default async function ({ quick }) {
  const host = await startHost(FOLDER);
  try {
    return await withBrowser(async (page) => {
      const site = { host, browser: page.context().browser() };
      const rows = [];
      for (const measure of [bytesAndZoom, timeToAnswer, playing, manyKpis])
        rows.push(...(await measure(site, quick)));
      return rows;
    });
  } finally {
    host.close();
  }
}
