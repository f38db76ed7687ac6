// A plain worker that speaks unasked: a value that wanders between 0 and 100.
let value = 50;

self.postMessage(true);
setInterval(() => {
  value += (50 - value) * 0.05 + (Math.random() - 0.5) * 20;
  self.postMessage(Math.min(100, Math.max(0, value)));
}, 100);

export {};
