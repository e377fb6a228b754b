import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import {
  BullMqModule,
  type BullMqOptions,
  bullMqRelay,
  runInContext,
} from '../../src/event-sourcing/index.js';
import { BookLent, BookReturned, RecallBookLater, useLibrary } from '../sagas/fixtures/library.js';
import { startProxy } from '../support/proxy.js';
import { describeOnRedis, startRedis } from '../support/redis.js';
import { until } from '../support/until.js';
import { Loans } from './fixtures/loans.js';

const library = useLibrary();

describeOnRedis('BullMQ', () => {
  let redis: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(async () => (redis = await startRedis()));
  afterAll(() => redis.stop());

  const start = (options: Partial<BullMqOptions>, providers = [], consumers = {}) =>
    library.start(providers, { consumers }, [BullMqModule.forRoot({ url: redis.url, ...options })]);
  async function onQueue<T>(name: string, work: (queue: Queue) => Promise<T>) {
    const queue = new Queue(name, { connection: { url: redis.url } });
    return work(queue).finally(() => queue.close());
  }
  const waitingJobs = (count: number) =>
    onQueue(`rollbook-commands-${library.schema}`, async (queue) => {
      await until(async () => (await queue.getWaitingCount()) === count);
      return queue.getWaiting();
    });

  it('carries commands to a worker, which runs, refuses, retries or skips each', async () => {
    const web = await start({ worker: false });
    await web.store.append(new BookReturned('back'));
    const ids = [];
    for (const book of ['cancelled', 'a', 'back', 'flaky']) {
      ids.push((await web.commands.execute(new RecallBookLater(book))).commandId);
    }
    const jobs = await waitingJobs(4);
    expect(jobs.map(({ data }) => data)).toEqual(expect.arrayContaining(ids.map((id) => ({ id }))));
    await web.scheduled.cancel(ids[0]);

    let failures = 0;
    const worker = await start({});
    worker.desk.before = (id) => id === 'flaky' && ++failures < 3 && Promise.reject(new Error());
    await until(async () => (await web.scheduled.list({ status: 'scheduled' })).length === 0);
    expect((await web.recalled()).sort()).toEqual(['a', 'flaky']);
    expect(await web.scheduled.list()).toMatchObject([{ code: 'already_returned' }]);
    expect([web.desk.contexts.length, failures]).toEqual([0, 3]);
  });

  it('loses no command when Redis goes away and comes back empty', async () => {
    const web = await start({ worker: false }, [], { leaseMs: 300 });
    await web.commands.execute(new RecallBookLater('before'));
    await waitingJobs(1);
    await redis.stop();
    await web.commands.execute(new RecallBookLater('during'));
    await redis.resume();
    await waitingJobs(2);
    await start({});
    await until(async () => (await web.scheduled.list()).length === 0);
    expect((await web.recalled()).sort()).toEqual(['before', 'during']);
  });

  it('finds the new Redis when the old one stays up as a replica', async () => {
    const [former, proxy] = [await startRedis(), await startProxy(redis.url)];
    const operator = new Redis(former.url);
    try {
      proxy.pointAt(former.url);
      const app = await start({ url: proxy.url }, [], { leaseMs: 300 });
      await app.commands.execute(new RecallBookLater('before'));
      await until(async () => (await app.recalled()).length === 1);

      proxy.pointAt(redis.url);
      await operator.replicaof('127.0.0.1', new URL(redis.url).port);
      await app.commands.execute(new RecallBookLater('after'));
      await until(async () => (await app.recalled()).length === 2);
      await app.stop();
    } finally {
      operator.disconnect();
      await Promise.all([proxy.stop(), former.stop()]);
    }
  });

  it('relays events to the inbox of another system, which drops repeats and fails bad jobs', async () => {
    const relay = bullMqRelay('out', { events: [BookLent], source: '/north', queue: 'loans' });
    const north = await start({}, [relay]);
    await runInContext({ correlationId: 'c' }, () => north.store.append(new BookLent('a')));
    await north.consumers.waitFor('out', 1);

    await onQueue('loans', async (queue) => {
      const [{ data }] = await queue.getWaiting();
      await queue.add('again', data, { removeOnComplete: true });
      await queue.add('bad', { id: 1 }, { attempts: 5, backoff: 60_000 });
      const south = await library.start([Loans], { schema: 'south' }, [
        BullMqModule.forRoot({ url: redis.url, inboxQueues: ['loans'] }),
      ]);
      await until(async () => (await queue.count()) + (await queue.getActiveCount()) === 0);
      await until(async () => (await south.scheduled.list()).length === 0);
      expect(await south.recalls()).toMatchObject([
        { metadata: { actor: 'inbox', correlationId: 'c', causationId: data.id } },
      ]);
      expect(await queue.getFailed()).toMatchObject([
        { failedReason: expect.stringContaining('invalid_input') },
      ]);
    });
  });

  it('shuts down while Redis is away', async () => {
    const app = await start({});
    await app.commands.execute(new RecallBookLater('a'));
    await until(async () => (await app.scheduled.list()).length === 0);
    await redis.stop();
    await app.stop();
    expect(app.dataSource.isInitialized).toBe(false);
  });
});
