// Closes itself, after an answer if it is asked for one.
self.addEventListener('message', ({ data, ports }) => {
  if (data) ports[0]?.postMessage(data);
  self.close();
});
self.postMessage(true);
