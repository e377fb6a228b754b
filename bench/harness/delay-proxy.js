import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A loopback proxy to the database that holds each request for about `ms`, as a network would. */
export async function startDelayProxy(serverUrl, ms) {
  const { hostname, port } = new URL(serverUrl);
  const proxy = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: hostname, port: port || 5432, noDelay: true });
    // Timers of one length fire in the order they were set, so the bytes keep theirs.
    client.on('data', (chunk) => setTimeout(() => server.write(chunk), ms));
    client.on('close', () => setTimeout(() => server.end(), ms));
    server.pipe(client);
    client.on('error', () => server.destroy());
    server.on('error', () => client.destroy());
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return {
    route: (url) => Object.assign(new URL(url), { host: `127.0.0.1:${proxy.address().port}` }).href,
    stop: () => proxy.close(),
  };
}
