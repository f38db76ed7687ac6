// A plain worker that answers with what it was sent.
self.addEventListener('message', (event) => {
  // Messages from `open` bring a port for their reply; others are answered here.
  (event.ports[0] ?? self).postMessage(event.data);
});

// "Ready": `on` and `open` wait for this.
self.postMessage(true);
