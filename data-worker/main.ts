import type { DataWorkerApi, PaintUpdate } from '../addon/model/protocol';
import { expose, host, transfer } from '../addon/worker';
import { askerOf } from './values/page';
import { Pipeline, type Surroundings } from './pipeline';
import { IdleScheduler } from './idle-scheduler';
import { TilesNeededError } from './rows/table';

let pipeline: Pipeline;
let currentUpdate = new AbortController();
const scheduler = new IdleScheduler(() => pipeline.prepare());
const surroundings: Surroundings = {
  askPage: askerOf(host),
  onAnswered: () => void host.emit('answered'),
};

function buffersOf({ states }: PaintUpdate): Transferable[] {
  if (!states) return [];
  const { addresses, attributes } = states;
  const arrays = [
    addresses,
    ...attributes.map((attribute) => attribute.values),
  ];
  return arrays.flatMap((array) =>
    Array.isArray(array) ? [] : (array.buffer as ArrayBuffer),
  );
}

const api: DataWorkerApi = {
  open(schema) {
    pipeline?.close();
    pipeline = new Pipeline(schema, surroundings);
  },
  setTable(table) {
    pipeline.setTable(table);
  },
  load(tile) {
    pipeline.load(tile);
    scheduler.request();
  },
  drop(keys) {
    pipeline.drop(keys);
  },
  setNulls(nulls) {
    pipeline.setNulls(nulls);
  },
  async update(request) {
    const { signal } = (currentUpdate = new AbortController());
    try {
      const reply = await pipeline.update(request, signal);
      return reply.paint ? transfer(reply, buffersOf(reply.paint)) : reply;
    } catch (error) {
      if (error instanceof TilesNeededError) return { resend: error.keys };
      if (signal.aborted) return null;
      throw error;
    } finally {
      scheduler.postpone();
    }
  },
  abandon() {
    currentUpdate.abort();
  },
  paint(outputs) {
    const paint = pipeline.paint(outputs);
    return transfer(paint, buffersOf(paint));
  },
};

expose(api);
