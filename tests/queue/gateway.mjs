import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/**
 * An address on loopback that leads to a Redis, as a host's name does. A change
 * of `target` leaves the open sockets where they are.
 */
export async function gatewayTo(t, target) {
  const links = new Set();
  const server = createServer((near) => {
    const far = connect(gateway.target.connection);
    const link = { near, far };
    links.add(link);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on('error', () => {}).pipe(to);
      from.on('close', () => links.delete(link) && to.destroy());
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const gateway = {
    target,
    connection: { host: '127.0.0.1', port: server.address().port },
    /** On the open sockets, Redis is heard no more. */
    loseReplies() {
      for (const { near, far } of links) far.unpipe(near).resume();
    },
    /** On the open sockets, Redis hears no more until the returned function is called. */
    delayRequests() {
      const held = [...links].map(({ near, far }) => {
        const chunks = [];
        far.unpipe(near).resume();
        near.unpipe(far).on('data', (chunk) => chunks.push(chunk));
        near.resume();
        t.after(() => far.destroy());
        return () => once(far.end(Buffer.concat(chunks)), 'close');
      });
      links.clear();
      return () => Promise.all(held.map((deliver) => deliver()));
    },
    cut() {
      for (const { near } of links) near.destroy();
    },
  };
  t.after(() => (gateway.cut(), server.close()));
  return gateway;
}
