import { Injectable } from '@nestjs/common';
import {
  DomainCommand,
  Durable,
  EventStore,
  HandlesCommand,
  HandlesEvents,
  Inline,
  Relay,
  schedule,
} from '../../src/event-sourcing/index.js';
import { CommandEndings } from '../../src/event-sourcing/scheduling/command-endings.js';
import { Scenario } from '../../src/event-sourcing/testing/index.js';
import { serverUrl } from '../support/postgres.js';
import { collect } from '../support/toolkit.js';
import { until } from '../support/until.js';
import {
  BookLent,
  BookRecalled,
  BookReturned,
  Desk,
  RecallBook,
  useLibrary,
} from './fixtures/library.js';

const failures: object[] = [];

@DomainCommand('renew-book', {
  maxAttempts: 5,
  retryDelayMs: 1,
  timeoutMs: 2_000,
  onExhausted: ({ bookId }: RenewBook, failure) => {
    failures.push(failure);
    if (bookId === 'broken') throw new Error('The hook is broken.');
    return bookId === 'silent' ? [] : [new BookLent(bookId), new RecallBook(bookId)];
  },
})
class RenewBook {
  constructor(readonly bookId: string) {}
}

@Injectable()
class Renewals {
  attempts = 0;

  constructor(private readonly store: EventStore) {}

  @HandlesCommand(RenewBook)
  async renew({ bookId }: RenewBook) {
    this.attempts++;
    if (bookId === 'written') await this.store.append(new BookReturned(bookId));
    throw new Error('The catalogue is down.');
  }
}

const library = useLibrary();
beforeEach(() => void (failures.length = 0));

describe('a stored command that uses up its own attempts', () => {
  it('has what its hook returns stored once, although the hook is called again', async () => {
    const consumers = { retryDelayMs: 3_600_000, leaseMs: 300 };
    const app = await library.start([Renewals], { consumers });
    const endings = app.app.get(CommandEndings);
    const record = endings.record.bind(endings);
    let lost = 0;
    endings.record = (ending) =>
      ending.status === 'done' && lost++ === 0
        ? Promise.reject(new Error('Lost.'))
        : record(ending);
    app.desk.before = () => until(() => lost > 0);

    await app.store.append(schedule(new RenewBook('a')));
    await until(async () => (await app.scheduled.list()).length === 0);

    const events = (await collect(app.store.read([]))).map(({ event }) => event);
    expect(events).toStrictEqual([new BookLent('a'), new BookRecalled('a')]);
    expect(app.app.get(Renewals).attempts).toBe(5);
    expect(failures).toEqual(Array(2).fill({ error: 'The catalogue is down.', attempts: 5 }));
  });

  it('is failed if the hook gives nothing or throws, or if the handler has written', async () => {
    const app = await library.start([Renewals]);
    await app.store.append(
      ['silent', 'broken', 'written'].map((id) => schedule(new RenewBook(id))),
    );

    await until(async () => (await app.scheduled.list({ status: 'failed' })).length === 3);

    expect(await app.scheduled.list()).toMatchObject([
      { attempts: 5, code: null, error: 'The catalogue is down.' },
      { attempts: 5, error: expect.stringMatching(/hook is broken.*catalogue is down/) },
      { attempts: 5, error: 'The catalogue is down.' },
    ]);
    expect([failures.length, await app.store.head()]).toEqual([2, 1]);
  });

  it('is left to the next process, as no attempt, if it hangs in a shutdown', async () => {
    const app = await library.start([], { consumers: { stopTimeoutMs: 20 } });
    app.desk.before = () => new Promise(() => undefined);
    await app.store.append(schedule(new RecallBook('a')));
    await until(() => app.desk.contexts.length > 0);
    await app.stop();

    const next = await library.start([], { runConsumers: false });
    expect(await next.scheduled.list()).toMatchObject([{ attempts: 0, error: null }]);
    await next.scheduled.runDue();
    expect(await next.recalled()).toEqual(['a']);
  });

  it('can be made to fail by a play', async () => {
    const scenario = await Scenario.start({ providers: [Desk, Renewals], serverUrl });
    const storing = (command) => (given) => given.get(EventStore).append(schedule(command));
    try {
      await scenario
        .when(storing(new RenewBook('a')))
        .withFailing(RenewBook, 'No network.')
        .thenCommands(new RenewBook('a'), new RecallBook('a'))
        .thenEvents(new BookLent('a'), new BookRecalled('a'));
      await scenario
        .when(storing(new RecallBook('a')))
        .withFailing(RecallBook)
        .thenEvents();
      await scenario.when(storing(new RecallBook('a'))).thenEvents(new BookRecalled('a'));
      expect([scenario.get(Renewals).attempts, failures]).toMatchObject([
        0,
        [{ error: 'No network.' }],
      ]);
    } finally {
      await scenario.close();
    }
  });
});

describe('handlers and relays that choose their events by name', () => {
  it('get each matching event once, however they are delivered', async () => {
    const seen: Record<string, string[]> = {
      all: [],
      plain: [],
      inline: [],
      durable: [],
      relay: [],
    };
    const handler = (name: string, ...decorators: ClassDecorator[]) => {
      class Handler {
        handle = (event: object) => seen[name].push(event.constructor.name);
      }
      for (const decorate of decorators) decorate(Handler);
      return Handler;
    };
    @Relay('relay', { events: [/^book\.re/g], source: '/library' })
    class Producer {
      produce = async ({ type }) => void seen.relay.push(type);
    }
    const app = await library.start([
      handler('all', HandlesEvents()),
      handler('plain', HandlesEvents(/^book\.re/, BookReturned)),
      handler('inline', HandlesEvents(/lent$/), Inline()),
      handler('durable', HandlesEvents(/^book\.re/), Durable('durable')),
      Producer,
    ]);

    await app.store.append([new BookLent('a'), new BookRecalled('a'), new BookReturned('a')]);
    for (const name of ['durable', 'relay']) await app.consumers.waitFor(name, 3);

    expect(seen).toEqual({
      all: ['BookLent', 'BookRecalled', 'BookReturned'],
      plain: ['BookRecalled', 'BookReturned'],
      inline: ['BookLent'],
      durable: ['BookRecalled', 'BookReturned'],
      relay: ['book.recalled', 'book.returned'],
    });
    await app.stop();
    await expect(library.start([handler('all', HandlesEvents(/^bok/))])).rejects.toThrow('/^bok/');
    expect(() => handler('all', HandlesEvents('book.*' as never))).toThrow('classes and patterns');
  });
});
