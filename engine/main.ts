import type { EngineApi, PaintUpdate } from '../addon/data-view/protocol';
import { expose, transfer } from '../addon/worker';
import { Engine } from './engine';
import { SpareTime } from './spare-time';

let engine: Engine;
const spareTime = new SpareTime(() => engine.prepare());

function buffersOf({ addresses, channels }: PaintUpdate): Transferable[] {
  const arrays = [addresses, ...channels.map((channel) => channel.values)];
  return arrays.flatMap((array) =>
    Array.isArray(array) ? [] : (array.buffer as ArrayBuffer),
  );
}

const api: EngineApi = {
  open(schema) {
    engine = new Engine(schema);
  },
  load(tile) {
    engine.load(tile);
    spareTime.request();
  },
  drop(keys) {
    engine.drop(keys);
  },
  update(request) {
    const reply = engine.update(request);
    spareTime.postpone();
    return reply.paint ? transfer(reply, buffersOf(reply.paint)) : reply;
  },
  paint(outputs) {
    const paint = engine.paint(outputs);
    return transfer(paint, buffersOf(paint));
  },
};

expose(api);
