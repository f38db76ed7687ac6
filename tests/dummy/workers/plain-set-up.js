// Awaits its first message at the top level.
const { data } = await new Promise((resolve) =>
  self.addEventListener('message', resolve, { once: true }),
);
self.postMessage(data);
