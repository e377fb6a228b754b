import { startDelayProxy } from '../harness/delay-proxy.js';

// A connection spends its time waiting here, so the peers get one for each client.
const many = { pool: 64 };

export default {
  name: 'distant',
  title: '64 clients, 2,000 courses, 1 ms added to each database round trip',
  async run(bench) {
    const { route, stop } = await startDelayProxy(bench.stores.serverUrl, 1);
    const sides = { rollbook: {}, emmett: many, sql: many };
    return bench.compare({ clients: 64, route, sides }).finally(stop);
  },
};
