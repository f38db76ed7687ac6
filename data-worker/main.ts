import type { DataWorkerApi, PaintUpdate } from '../addon/model/protocol';
import { expose, host, transfer } from '../addon/worker';
import { Binding } from './binding/binding';
import { Dataset } from './dataset';
import { IdleScheduler } from './idle-scheduler';
import { TilesNeededError } from './rows/feature-rows';
import { askerOf } from './values/page';

const askPage = askerOf(host);
let dataset = new Dataset(askPage);
const bindings = new Map<number, Binding>();
/** Each binding's latest update. */
const updates = new Map<number, AbortController>();
const scheduler = new IdleScheduler(() =>
  [...bindings.values()].some((binding) => binding.prepare()),
);

function bindingOf(id: number): Binding {
  const binding = bindings.get(id);
  if (!binding) throw new Error('The layer is not bound to the worker.');
  return binding;
}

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
  setTable(table) {
    dataset.setTable(table);
  },
  bind(id, schema) {
    const onAnswered = (): void => void host.emit('answered', id);
    bindings.set(id, new Binding(dataset, schema, onAnswered));
  },
  unbind(id) {
    updates.get(id)?.abort();
    updates.delete(id);
    bindingOf(id).close();
    bindings.delete(id);
    if (bindings.size > 0) return;
    dataset.close();
    dataset = new Dataset(askPage);
  },
  load(id, tile) {
    bindingOf(id).load(tile);
    scheduler.request();
  },
  drop(id, keys) {
    bindingOf(id).drop(keys);
  },
  setNulls(id, nulls) {
    bindingOf(id).setNulls(nulls);
  },
  async update(id, request) {
    const binding = bindingOf(id);
    const { signal } = updates.set(id, new AbortController()).get(id)!;
    try {
      const reply = await binding.update(request, signal);
      return reply.paint ? transfer(reply, buffersOf(reply.paint)) : reply;
    } catch (error) {
      if (error instanceof TilesNeededError) return { resend: error.keys };
      if (signal.aborted) return null;
      throw error;
    } finally {
      scheduler.postpone();
    }
  },
  abandon(id) {
    updates.get(id)?.abort();
  },
  paint(id, outputs) {
    const paint = bindingOf(id).paint(outputs);
    return transfer(paint, buffersOf(paint));
  },
};

expose(api);
