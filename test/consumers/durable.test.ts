import { currentContext, runInContext } from '../../src/event-sourcing/index.js';
import { until } from '../support/until.js';
import { MeterRead, readings, useMeters } from './fixtures/meters.js';
import { handler } from './fixtures/billing.js';

const meters = useMeters();

describe('a durable handler', () => {
  it('starts from now, and gets what was committed while it was not running', async () => {
    const seen: unknown[] = [];
    const Billing = handler(({ amount }) => seen.push({ amount, ...currentContext() }));
    const without = await meters.start([]);
    await without.store.append(new MeterRead('a', 1));
    await without.stop();
    const idle = await meters.start([Billing], { runConsumers: false });
    const { eventIds } = await runInContext({ actor: 'ada', correlationId: 'c' }, () =>
      idle.store.append(new MeterRead('a', 2)),
    );
    await idle.stop();
    expect(seen).toEqual([]);

    await (await meters.start([Billing])).reach('billing');
    expect(seen).toMatchObject([
      { amount: 2, actor: 'ada', correlationId: 'c', causationId: eventIds[0] },
    ]);
  });

  it('retries with one idempotency key, halts, and keeps the order', async () => {
    const attempts: [number, string][] = [];
    const app = await meters.start([
      handler(({ amount }, { idempotencyKey }) => {
        attempts.push([amount, idempotencyKey]);
        if (amount === 2) throw new Error('No.');
      }),
    ]);
    await app.store.append(readings(3));

    expect(await app.status('billing', 'failed')).toMatchObject({
      position: 1,
      failure: { position: 2, error: 'No.' },
    });
    await app.consumers.skip('billing');
    await app.reach('billing');
    expect(attempts.map(([amount]) => amount)).toEqual([1, 2, 2, 2, 3]);
    expect(new Set(attempts.map(([, key]) => key)).size).toBe(3);
  });

  it('counts an attempt that hangs as failed, and tells the handler', async () => {
    const signals: AbortSignal[] = [];
    const hang = (_, { signal }) => new Promise(() => signals.push(signal));
    const app = await meters.start([handler(hang, { timeoutMs: 10, maxAttempts: 1 })]);
    await app.store.append(readings(1));

    expect((await app.status('billing', 'failed')).failure.error).toContain('10 ms');
    expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
  });

  it('parks a failure with the later events of its key, and retries them in order', async () => {
    const done: number[] = [];
    const broken = new Set([1, 3]);
    const bill = ({ amount }) => {
      if (broken.has(amount)) throw new Error('No.');
      done.push(amount);
    };
    const app = await meters.start([handler(bill, { parkBy: 'meter' })]);
    const firstGivenUp = () =>
      until(async () => (await app.consumers.parked('billing'))[0].attempts === 3);
    await app.store.append(readings(4, 2));
    await app.reach('billing');
    await app.store.append([new MeterRead('m1', 5), new MeterRead('m0', 6)]);
    await app.reach('billing');
    await firstGivenUp();

    expect(done).toEqual([2, 4, 6]);
    expect(await app.consumers.parked('billing')).toMatchObject([
      { position: 1, orderingKey: 'meter:m1', error: 'No.', retryAt: null },
      { position: 3, attempts: 0, error: null },
      { position: 5, attempts: 0, error: null },
    ]);

    broken.delete(1);
    await app.consumers.retry('billing');
    await until(() => done.includes(1));
    await until(async () => (await app.consumers.parked('billing'))[0].position === 3);
    await firstGivenUp();
    await app.consumers.skip('billing', 3);
    await until(async () => (await app.consumers.get('billing')).parked === 0);
    expect(done).toEqual([2, 4, 6, 1, 5]);
  });
});
