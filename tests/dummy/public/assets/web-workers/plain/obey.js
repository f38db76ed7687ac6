// Does what each message says, and answers on its port if it has one.
self.addEventListener('message', ({ data, ports }) => {
  const answer = (value) => (ports[0] ?? self).postMessage(value);
  if (data.throw) {
    setTimeout(() => {
      throw new Error(data.throw);
    });
  }
  if (data.pingFirst) self.postMessage(true);
  if (data.countPorts) answer(ports.length);
  if (data.hold) self.held = () => answer(data.hold);
  if ('reply' in data) answer(data.reply);
  if (data.release) self.held();
});
self.postMessage(true);
