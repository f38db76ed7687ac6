import {
  aggregationFunctions,
  applyFilters,
  groupValuesByColumn,
  histogram,
} from '@carto/api-client';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import crossfilter from 'crossfilter2';
import { spawn } from 'ember-vector-data-view/core';
import { Binding } from '../../data-worker/binding/binding.ts';
import { Dataset } from '../../data-worker/dataset.ts';
import { randomLcg } from '../lib/random.mjs';
import { alternate } from '../lib/sampling.mjs';

const BINS = Array.from({ length: 11 }, (_, i) => i * 100);
const SCHEMA = { sourceLayer: 'features', dict: null, fields: {} };

/** The range jumps, as when someone picks another part of a histogram. */
const rangeFor = (round) => [(round * 137) % 300, 700 + ((round * 89) % 300)];

function makeRows(length) {
  const random = randomLcg(length);
  return Array.from({ length }, () => ({
    size: Math.floor(random() * 1000),
    price: Math.floor(random() * 1e4) / 10,
    region: `Region ${10 + Math.floor(random() * 12)}`,
  }));
}

function ours(update) {
  return async (range) => {
    const { answers } = await update({
      tiles: [1],
      viewport: {
        ring: [
          [0, 0],
          [1, 0],
          [1, 1],
          [0, 1],
        ],
        wraps: false,
      },
      layer: { type: 'circle', paint: {} },
      settings: {
        kpi: null,
        paintMode: 'buffers',
        styles: [],
        filters: {
          default: [{ property: 'size', op: 'between', value: range }],
        },
      },
      queries: [
        { kind: 'aggregates', query: { property: 'price' } },
        { kind: 'histogram', query: { property: 'price', ranges: BINS } },
        { kind: 'histogram', query: { property: 'region' } },
      ].map((query, id) => ({ ...query, id })),
    });
    const [{ avg }, ...binned] = answers.map(({ value }) => value);
    return [avg, ...binned.map((bins) => bins.map(({ count }) => count))];
  };
}

function carto(rows) {
  return (range) => {
    const data = applyFilters(
      rows,
      { size: { between: { values: [range] } } },
      'and',
    );
    const regions = groupValuesByColumn({
      data,
      keysColumn: 'region',
      valuesColumns: ['price'],
      operation: 'count',
      orderBy: 'alphabetical_asc',
    });
    return [
      aggregationFunctions.avg(data, ['price']),
      histogram({
        data,
        valuesColumns: ['price'],
        ticks: BINS.slice(1, -1),
        operation: 'count',
      }),
      regions.rows.map(({ value }) => value),
    ];
  };
}

function crossfiltered(rows) {
  const index = crossfilter(rows);
  const size = index.dimension((row) => row.size);
  const groups = [
    index
      .dimension((row) => row.price)
      .group((price) => Math.floor(price / 100)),
    index.dimension((row) => row.region).group(),
  ];
  const [sum, count] = [
    index.groupAll().reduceSum((row) => row.price),
    index.groupAll(),
  ];
  return ([from, to]) => {
    size.filterRange([from, to + 1]);
    return [
      sum.value() / count.value(),
      ...groups.map((group) => group.all().map(({ value }) => value)),
    ];
  };
}

export async function run(length, rounds) {
  const rows = makeRows(length);
  const features = rows.map((tags, id) => ({
    id,
    type: 1,
    tags,
    geometry: [[9, 9]],
  }));
  const tile = {
    key: 1,
    z: 0,
    x: 0,
    y: 0,
    data: fromGeojsonVt({ features: { features } }).slice().buffer,
  };

  const binding = new Binding(new Dataset(), SCHEMA);
  binding.load(tile);
  const worker = await spawn('/assets/web-workers/vector-data-view.js');
  await worker.api.bind(1, SCHEMA);
  await worker.api.load(1, tile);

  const answers = [];
  const timed = (answer) => async (round) => {
    const start = performance.now();
    const [mean, ...counts] = await answer(rangeFor(round));
    const took = performance.now() - start;
    const text = JSON.stringify([mean.toFixed(6), counts]);
    if ((answers[round] ??= text) !== text)
      throw new Error(`The answers differ: ${answers[round]} and ${text}.`);
    return took;
  };
  const contenders = {
    here: timed(ours((request) => binding.update(request))),
    inWorker: timed(ours((request) => worker.api.update(1, request))),
    carto: timed(carto(rows)),
    crossfilter: timed(crossfiltered(rows)),
  };
  return alternate(contenders, { rounds, warmUp: 10 });
}
