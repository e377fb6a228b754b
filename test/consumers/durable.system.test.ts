import { serverOptions } from '../support/database.js';
import { describeOnServer } from '../support/postgres.js';
import { startProxy } from '../support/proxy.js';
import { latch, range } from '../support/toolkit.js';
import { readings, useMeters } from './fixtures/meters.js';
import { handler } from './fixtures/billing.js';

const meters = useMeters();

describeOnServer('a durable handler on several instances', () => {
  it('runs on one at a time, in order', async () => {
    const seen: number[] = [];
    const Billing = handler((_, { record }) => seen.push(record.position));
    const apps = [await meters.start([Billing]), await meters.start([Billing])];
    await Promise.all(
      range(8).map(async (writer) => {
        for (const reading of readings(40)) await apps[writer % 2].store.append(reading);
      }),
    );

    await apps[0].reach('billing');
    expect(seen).toEqual(range(320, 1));
  });

  it('is taken over from an instance that freezes, whose late checkpoint is refused', async () => {
    const proxy = await startProxy(meters.url);
    const [entered, thawed] = [latch(), latch()];
    const seen: string[] = [];
    const options = { consumers: { leaseMs: 300 }, notifications: false };
    const frozen = await meters.start(
      [
        handler(async ({ amount }) => {
          seen.push(`frozen ${amount}`);
          proxy.accept(false);
          proxy.cutAll();
          entered.open();
          await thawed.opened;
        }),
      ],
      options,
      serverOptions(proxy.url),
    );
    const direct = await meters.start([handler(({ amount }) => seen.push(`other ${amount}`))], {
      ...options,
      runConsumers: false,
    });
    await direct.store.append(readings(3));
    await entered.opened;

    direct.consumers.start();
    await direct.reach('billing');
    proxy.accept(true);
    thawed.open();
    await frozen.stop();
    await proxy.stop();

    expect(seen).toEqual(['frozen 1', 'other 1', 'other 2', 'other 3']);
    expect(await direct.consumers.get('billing')).toMatchObject({ position: 3, status: 'active' });
  });
});
