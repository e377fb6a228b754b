import { Queue } from 'bullmq';
import {
  BullMqModule,
  type BullMqOptions,
  bullMqRelay,
  type CloudEvent,
  Inbox,
  Relay,
  runInContext,
  Translates,
} from '../../src/event-sourcing/index.js';
import {
  BookLent,
  BookReturned,
  RecallBook,
  RecallBookLater,
  useLibrary,
} from '../sagas/fixtures/library.js';
import { describeOnRedis, startRedis } from '../support/redis.js';
import { outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';

const library = useLibrary();

@Translates('book.lent')
class Loans {
  translate({ data }: CloudEvent) {
    return new RecallBook((data as { bookId: string }).bookId);
  }
}

const lent = (id: string, source = '/other') => ({
  specversion: '1.0',
  id,
  source,
  type: 'book.lent',
  data: { bookId: id },
});

describe('the queue in the database', () => {
  it('stores a valid command once per key, for a worker to handle in its context', async () => {
    const web = await library.start([], { runConsumers: false });
    const occurredAt = new Date('2020-01-01T00:00:00Z');
    const send = () =>
      runInContext({ actor: 'ada', correlationId: 'c', idempotencyKey: 'k', occurredAt }, () =>
        web.commands.execute(new RecallBookLater('a')),
      );
    const queued = await send();
    expect(await send()).toEqual(queued);
    expect(await outcomeOf(web.commands.execute(new RecallBookLater(7 as never)))).toBe(
      'invalid_input',
    );
    expect(await web.scheduled.list()).toMatchObject([{ id: queued.commandId }]);
    expect(web.desk.contexts).toEqual([]);

    web.consumers.start();
    await until(async () => (await web.scheduled.list()).length === 0);
    expect(await web.recalls()).toMatchObject([
      { occurredAt, metadata: { actor: 'ada', correlationId: 'c' } },
    ]);
  });
});

describe('a relay', () => {
  it('hands the chosen events on as CloudEvents, in order, until they are taken', async () => {
    const produced: CloudEvent[] = [];
    @Relay('out', { events: [BookLent], source: '/library' })
    class Producer {
      async produce(event: CloudEvent) {
        if (produced.push(event) === 1) throw new Error('Away.');
      }
    }
    const app = await library.start([Producer]);
    const { eventIds } = await runInContext({ correlationId: 'c' }, () =>
      app.store.append([new BookLent('a'), new BookReturned('a'), new BookLent('b')]),
    );
    await app.consumers.waitFor('out', 3);
    expect(produced.map(({ id }) => id)).toEqual([eventIds[0], eventIds[0], eventIds[2]]);
    expect(produced[2]).toEqual({
      specversion: '1.0',
      id: eventIds[2],
      source: '/library',
      type: 'book.lent',
      time: '2030-01-01T00:00:00.000Z',
      datacontenttype: 'application/json',
      data: { bookId: 'b' },
      dataversion: 1,
      sequence: '0000000000000003',
      correlationid: 'c',
      causationid: 'c',
    });
  });
});

describe('the inbox', () => {
  it('handles each source and id once, and refuses what is no CloudEvent', async () => {
    const app = await library.start([Loans], { runConsumers: false });
    const inbox = app.app.get(Inbox);
    const results = await Promise.all(range(4).map(() => inbox.receive(lent('a'))));
    expect(results.sort()).toEqual(['accepted', 'duplicate', 'duplicate', 'duplicate']);
    expect(await inbox.receive(lent('a', '/third'))).toBe('accepted');
    expect(await inbox.receive({ ...lent('b'), type: 'other' })).toBe('ignored');
    for (const bad of [null, {}, lent('\0'), lent('x'.repeat(401))]) {
      expect(await outcomeOf(inbox.receive(bad))).toBe('invalid_input');
    }
    await expect(inbox.receive({ ...lent('c'), data: null })).rejects.toThrow('null');
    expect(await inbox.receive(lent('c'))).toBe('accepted');
    await app.scheduled.runDue();
    expect(await app.recalled()).toEqual(['a', 'a', 'c']);
  });
});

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
