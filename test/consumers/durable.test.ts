import { currentContext, runInContext } from '../../src/event-sourcing/index.js';
import { latch, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { MeterRead, readings, useMeters } from './fixtures/meters.js';
import { Metrics } from '../../src/event-sourcing/operations/metrics/metrics.js';
import { printReports } from '../../src/event-sourcing/operations/commands/consumers.cli.js';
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
    const app = await meters.start([handler(bill, { parkBy: 'meter' }), Metrics]);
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

    const report = await app.consumers.get('billing');
    const lines: string[] = [];
    printReports({ say: (line) => lines.push(line) } as never, [report]);
    expect(report).toMatchObject({ status: 'active', failure: null, parked: 3, failing: 1 });
    expect(report.parkedFailure).toMatchObject({ position: 1, error: 'No.', attempts: 3 });
    expect(lines.join('\n')).toMatch(/billing is failing, with 3 parked.*meter\.read.*No\./);
    expect(await app.app.get(Metrics).text()).toContain('failing_events{consumer="billing"} 1');

    broken.delete(1);
    await app.consumers.retry('billing');
    await until(() => done.includes(1));
    await until(async () => (await app.consumers.parked('billing'))[0].position === 3);
    await firstGivenUp();
    await app.consumers.skip('billing', 3);
    await until(async () => (await app.consumers.get('billing')).parked === 0);
    expect(done).toEqual([2, 4, 6, 1, 5]);
  });

  it('repeats nothing when a parked event is skipped while a backlog goes out', async () => {
    const done: number[] = [];
    const [entered, gate] = [latch(), latch()];
    const bill = async ({ amount }) => {
      if (amount === 1) throw new Error('No.');
      if (amount === 2) entered.open();
      await gate.opened;
      done.push(amount);
    };
    const app = await meters.start([handler(bill, { parkBy: 'meter', maxAttempts: 1 })]);
    await app.store.append(new MeterRead('a', 1));
    await app.reach('billing');
    await app.store.append([new MeterRead('b', 2), new MeterRead('a', 3), new MeterRead('b', 4)]);
    await entered.opened;

    await app.consumers.skip('billing', 1);
    gate.open();

    await until(async () => done.includes(3) && (await app.consumers.get('billing')).parked === 0);
    expect(done).toEqual([2, 4, 3]);
  });

  it('is left to the next process, as no attempt, if it hangs in a shutdown', async () => {
    const seen: [number, AbortSignal][] = [];
    const bill = ({ amount }, { signal }) =>
      new Promise((resolve) => seen.push([amount, signal]) !== 2 && resolve(undefined));
    const first = await meters.start([handler(bill)], { consumers: { stopTimeoutMs: 20 } });
    await first.store.append(readings(3));
    await until(() => seen.length === 2);

    await first.stop();

    expect(seen[1][1].aborted).toBe(true);
    const next = await meters.start([handler(bill)], { runConsumers: false });
    expect(await next.consumers.get('billing')).toMatchObject({ position: 1, failure: null });
    await next.consumers.catchUp();
    expect(seen.map(([amount]) => amount)).toEqual([1, 2, 2, 3]);
  });
});

describe('a partitioned handler', () => {
  const partitioned = { partitionBy: 'meter', concurrency: 4 };

  it('goes on with other keys, later ones too, while one call is slow', async () => {
    const done: MeterRead[] = [];
    const gate = latch();
    let [running, most] = [0, 0];
    const bill = async (event: MeterRead) => {
      most = Math.max(most, ++running);
      await (event.amount === 0 ? gate.opened : new Promise(setImmediate));
      running--;
      done.push(event);
    };
    const app = await meters.start([handler(bill, partitioned)], { consumers: { batchSize: 20 } });
    await app.store.append([
      new MeterRead('slow', 0),
      new MeterRead('slow', 1),
      ...readings(50, 7),
    ]);
    await until(() => done.length === 50);
    await app.store.append(new MeterRead('m1', 51));
    await until(() => done.length === 51);
    expect(await app.consumers.get('billing')).toMatchObject({ position: 0 });

    gate.open();
    await app.reach('billing');

    const amountsOf = (meter) => done.filter((one) => one.meter === meter).map((one) => one.amount);
    expect([done.length, most, amountsOf('slow')]).toEqual([53, 4, [0, 1]]);
    for (const key of range(7)) {
      expect(amountsOf(`m${key}`)).toEqual(amountsOf(`m${key}`).toSorted((a, b) => a - b));
    }
  });

  it('halts at its earliest failure, with all before it done, and retries that alone', async () => {
    const tried: number[] = [];
    const done = new Set<number>();
    const bill = async ({ amount }) => {
      tried.push(amount);
      for (let turns = 8 - amount; turns > 0; turns--) await new Promise(setImmediate);
      if (amount === 3 || amount === 4) throw new Error(`No ${amount}.`);
      done.add(amount);
    };
    const app = await meters.start([handler(bill, partitioned)]);
    await app.store.append(readings(8, 4));

    expect(await app.status('billing', 'failed')).toMatchObject({
      position: 2,
      failure: { position: 3, error: 'No 3.', attempts: 3 },
    });
    expect([tried, [...done].sort()]).toEqual([
      [1, 2, 3, 4, 3, 3],
      [1, 2],
    ]);
  });

  it('handles each event once and each key in order, whatever fails for a while', async () => {
    const failuresLeft = new Map(range(300, 1).map((n) => [n, n % 13 === 0 ? 1 + (n % 2) : 0]));
    const done: number[] = [];
    const bill = async ({ amount }) => {
      for (let turns = (amount * 7) % 5; turns > 0; turns--) await new Promise(setImmediate);
      const left = failuresLeft.get(amount);
      failuresLeft.set(amount, left - 1);
      if (left > 0) throw new Error('Not yet.');
      done.push(amount);
    };
    const options = { ...partitioned, parkBy: 'meter' };
    const app = await meters.start([handler(bill, options)], { consumers: { batchSize: 16 } });
    await app.store.append(readings(300, 11));

    await app.reach('billing');
    await until(async () => (await app.consumers.get('billing')).parked === 0);

    for (const key of range(11)) {
      const ofKey = (amount) => amount % 11 === key;
      expect(done.filter(ofKey)).toEqual(range(300, 1).filter(ofKey));
    }
  });
});
