import { type CloudEvent, Inbox, Relay, runInContext } from '../../src/event-sourcing/index.js';
import { BookLent, BookReturned, RecallBookLater, useLibrary } from '../sagas/fixtures/library.js';
import { outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { Loans } from './fixtures/loans.js';

const library = useLibrary();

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
