// Listens only after an await, with an async handler, and never says that it is ready.
await new Promise((resolve) => setTimeout(resolve, 20));

self.onmessage = async ({ data }) => {
  if (data === 'throw') throw new Error('foo');
  self.postMessage(data);
};
