import { EventsHandler } from '@nestjs/cqrs';
import { Durable } from '../../src/event-sourcing/index.js';
import { serverOptions } from '../support/database.js';
import { describeOnServer } from '../support/postgres.js';
import { type Proxy, startProxy } from '../support/proxy.js';
import { outcomeOf } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { MeterRead, readings, totals, useMeters } from './fixtures/meters.js';

@EventsHandler(MeterRead)
@Durable('billing', { parkBy: 'meter', maxAttempts: 1 })
class Billing {
  handle() {
    throw new Error('No.');
  }
}

describeOnServer('an instance whose connections fall silent', () => {
  let proxy: Proxy;
  afterEach(() => proxy.stop());
  const meters = useMeters();

  it('gives them up, and its consumers go on', async () => {
    proxy = await startProxy(meters.url);
    const options = { writer: { holdLimitMs: 1_000, waitLimitMs: 1_000 } };
    const writer = await meters.start([totals()], { runConsumers: false });
    await meters.start([totals()], options, serverOptions(proxy.url, { max: 1 }));
    await writer.status('totals', 'active');
    await proxy.freezeAt('reply', (chunk) => chunk.includes('leaseWaitMs'));

    const { position } = await writer.store.append(readings(3));

    await writer.consumers.waitFor('totals', position, { timeoutMs: 10_000 });
    expect(await writer.totals()).toEqual(await writer.expected());
  });
});

describeOnServer('an instance that freezes with a checkpoint row locked', () => {
  const options = {
    runConsumers: false,
    writer: { holdLimitMs: 1_000 },
    consumers: { leaseMs: 500 },
  };
  let proxy: Proxy;
  afterEach(() => proxy.stop());
  const meters = useMeters();

  async function startTwo(providers) {
    proxy = await startProxy(meters.url);
    const other = await meters.start(providers, options);
    return { other, frozen: await meters.start(providers, options, serverOptions(proxy.url)) };
  }

  it('loses the lease under which it was parking an event', async () => {
    const { other, frozen } = await startTwo([Billing]);
    const { position } = await other.store.append(readings(1));
    const freezing = proxy.freezeAtCommit('.parked_events (consumer');
    void outcomeOf(frozen.consumers.catchUp());
    await freezing;
    proxy.silence(true);

    other.consumers.start();

    await other.consumers.waitFor('billing', position, { timeoutMs: 15_000 });
    expect(await other.consumers.get('billing')).toMatchObject({ lag: 0, parked: 1 });
  });

  it('does not stop the writers by steering an inline projector', async () => {
    const { other, frozen } = await startTwo([totals({ inline: true })]);
    const freezing = proxy.freezeAtCommit('FOR NO KEY UPDATE');
    void outcomeOf(frozen.consumers.pause('totals'));
    await freezing;

    await until(async () => (await outcomeOf(other.store.append(readings(1)))) === 'ok', 15_000);

    expect(await other.totals()).toEqual(await other.expected());
  });
});
