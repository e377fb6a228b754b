import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import { createDatabaseOn } from '../../test/support/local-server.js';
import { importBuilt, importPackage } from '../harness/build.js';
import { summarise } from '../harness/statistics.js';

const HANDLER_MS = 20;
const KEYS = 1_000;
const CONCURRENCY = 32;

/** An application with one slow durable handler, which checks that each key comes in order. */
async function start(url, schema, Parcel, options) {
  const [toolkit, { NestFactory }, { EventsHandler }, { TypeOrmModule }] = await Promise.all([
    importBuilt('event-sourcing/index.js'),
    ...['@nestjs/core', '@nestjs/cqrs', '@nestjs/typeorm'].map(importPackage),
  ]);
  const lastOfKey = new Map();
  let handled = 0;
  class Courier {
    async handle({ key }, { record }) {
      await delay(HANDLER_MS);
      assert.ok(record.position > (lastOfKey.get(key) ?? 0), 'An event came twice or too late.');
      lastOfKey.set(key, record.position);
      handled++;
    }
  }
  EventsHandler(Parcel)(Courier);
  toolkit.Durable('courier', { ...options, maxAttempts: 1 })(Courier);
  const imports = [
    TypeOrmModule.forRoot({ type: 'postgres', url }),
    toolkit.EventSourcingModule.forRoot({ schema }),
  ];
  const root = { module: class Depot {}, imports, providers: [Courier] };
  const app = await NestFactory.createApplicationContext(root, { logger: ['error'] });
  return {
    close: () => app.close(),
    /** From the commit of the events until the checkpoint has passed them. */
    async time(count) {
      const parcelOf = (_, n) => Object.assign(new Parcel(), { key: `k${n % KEYS}` });
      const events = Array.from({ length: count }, parcelOf);
      handled = 0;
      const { position } = await app.get(toolkit.EventStore).append(events);
      const started = performance.now();
      await app.get(toolkit.Consumers).waitFor('courier', position, { timeoutMs: 120_000 });
      assert.equal(handled, count);
      return { perSecond: (1000 * count) / (performance.now() - started) };
    },
  };
}

export default {
  name: 'partitioned',
  title: `A durable handler that takes ${HANDLER_MS} ms, over 1,000 keys, at a concurrency of ${CONCURRENCY}`,
  ratios: { partitionedVsOneAtATime: ['perSecond', 'partitioned', 'one at a time'] },
  async run({ settings, stores }) {
    const { DomainEvent } = await importBuilt('event-sourcing/index.js');
    class Parcel {}
    DomainEvent('bench.parcel-sent', { tags: { key: 'key' } })(Parcel);
    const database = await createDatabaseOn(stores.serverUrl);
    const measure = async (schema, count, options) => {
      const app = await start(database.url, schema, Parcel, options);
      try {
        const rounds = [];
        while (rounds.length < settings.rounds) rounds.push(await app.time(count));
        return summarise(rounds);
      } finally {
        await app.close();
      }
    };
    try {
      const options = { partitionBy: 'key', concurrency: CONCURRENCY };
      return {
        partitioned: await measure('partitioned', 5 * KEYS, options),
        'one at a time': await measure('one_at_a_time', 200, {}),
      };
    } finally {
      await database.drop();
    }
  },
};
