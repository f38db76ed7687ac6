// A plain worker that keeps state between messages, and answers each on its port.
let count = 0;
let sum = 0;

self.onmessage = ({ data, ports }: MessageEvent<number>): void => {
  count += 1;
  sum += data;
  ports[0]?.postMessage({ count, mean: sum / count });
};
self.postMessage(true);

export {};
