import type { EngineApi, PaintUpdate } from '../addon/data-view/protocol';
import { expose, transfer } from '../addon/worker';
import { Engine } from './engine';

let engine: Engine;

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
  },
  drop(keys) {
    engine.drop(keys);
  },
  update(request) {
    const reply = engine.update(request);
    return reply.paint ? transfer(reply, buffersOf(reply.paint)) : reply;
  },
  paint(outputs) {
    const paint = engine.paint(outputs);
    return transfer(paint, buffersOf(paint));
  },
};

expose(api);
