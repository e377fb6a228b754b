import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { describeOnServer, queryOnce } from '../support/postgres.js';
import { range } from '../support/toolkit.js';
import { startHostel, useCleanUp, useHostel } from './fixtures/start-hostel.js';

const READY_FOR_QUERY = Buffer.from('Z\0\0\0\x05I');
const keep = useCleanUp();

/** Once armed, it ends the next new backend, and passes on all that it said in one piece. */
async function startRelay(url: string) {
  const target = new URL(url);
  const relay = { url, armed: false, stop: () => server.close() };
  const server = createServer((client) => {
    const upstream = connect(Number(target.port), target.hostname);
    for (const socket of [client, upstream]) socket.on('error', () => {});
    client.pipe(upstream);
    if (!relay.armed) return void upstream.pipe(client);
    const end = 'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE client_port = $1';
    const held: Buffer[] = [];
    relay.armed = false;
    upstream.on('close', () => client.end(Buffer.concat(held)));
    upstream.on('data', (chunk) => {
      if (chunk.includes(READY_FOR_QUERY)) void queryOnce(url, end, [upstream.localPort]);
      // A server that asks for a password needs its answer first.
      if (held.length > 0 || chunk.includes(READY_FOR_QUERY)) held.push(chunk);
      else client.write(chunk);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  relay.url = Object.assign(new URL(url), { host }).href;
  return relay;
}

describeOnServer('a connection that the server ends in the packet that greets it', () => {
  const direct = useHostel();

  it('fails its one statement, and the process lives', async () => {
    const relay = keep(await startRelay(direct.url));
    const hostel = keep(await startHostel(relay.url, { runConsumers: false }));
    relay.armed = true;

    const answers = await Promise.allSettled(range(8).map(() => hostel.dataSource.query('SELECT')));

    expect(answers.filter(({ status }) => status === 'rejected')).toHaveLength(1);
    await hostel.book(await hostel.openRoom(1), 'ada');
  });
});
