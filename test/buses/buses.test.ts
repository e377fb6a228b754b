import { Injectable } from '@nestjs/common';
import { EventsHandler, QueryBus } from '@nestjs/cqrs';
import { IsDate, IsInt, IsOptional, IsString, Min } from 'class-validator';
import {
  BusGuard,
  BusMiddleware,
  type BusMiddlewareOptions,
  DomainCommand,
  DomainError,
  DomainQuery,
  Durable,
  EventEnricher,
  EventStore,
  HandlesCommand,
  HandlesQuery,
  Inline,
  MessageRegistry,
  recordOf,
  runInContext,
  Transactional,
} from '../../src/event-sourcing/index.js';
import { BookLent, BookReturned, RecallBook, useLibrary } from '../sagas/fixtures/library.js';
import { collect, outcomeOf } from '../support/toolkit.js';
import { until } from '../support/until.js';

const library = useLibrary();

@DomainCommand('lend-books', { formerNames: ['lend'] })
@Transactional()
class LendBooks {
  @IsString({ each: true }) bookIds: string[];
  @IsDate() @IsOptional() due?: Date;
  @IsInt() @Min(1) @IsOptional() copies?: number;

  constructor(...bookIds: string[]) {
    if (bookIds.length === 0) throw new Error('The registry must not call this.');
    this.bookIds = bookIds;
  }
}

@DomainQuery('get-shelf')
class GetShelf {
  @IsString() shelf: string;

  constructor(shelf: string) {
    this.shelf = shelf;
  }
}

@Injectable()
class Counter {
  constructor(private readonly store: EventStore) {}

  @HandlesCommand(LendBooks)
  async lend({ bookIds }: LendBooks) {
    for (const id of bookIds) await this.store.append(new BookLent(id));
  }

  @HandlesQuery(GetShelf)
  shelf({ shelf }: GetShelf) {
    return { secret: shelf === 'vault' };
  }
}

function middleware(options: BusMiddlewareOptions, handle: (message, next) => Promise<unknown>) {
  @BusMiddleware(options)
  class Middleware {
    handle = handle;
  }
  return Middleware;
}

it('runs matching middleware in order, which sees errors and runs last', async () => {
  const log: string[] = [];
  const named = (name: string, options: Partial<BusMiddlewareOptions>) =>
    middleware({ bus: 'command', ...options }, (_message, next) => {
      log.push(name);
      return next().finally(() => log.push(`/${name}`));
    });
  const app = await library.start([
    named('inner', { order: 2, match: [RecallBook] }),
    named('outer', { order: 1, match: [/^recall-/] }),
    named('other name', { match: [/^lend/] }),
    named('other bus', { bus: 'query' }),
    named('declined', { when: () => false }),
    middleware({ bus: 'command' }, (_message, next) => next().catch(({ code }) => code)),
  ]);
  await app.store.append(new BookReturned('a'));
  expect(await app.commands.execute(new RecallBook('a'))).toBe('already_returned');
  expect(log).toEqual(['outer', 'inner', '/inner', '/outer']);
});

it('runs event middleware around plain, inline and durable handlers', async () => {
  const handlers = [() => undefined, Inline(), Durable('audit')].map((decorate, index) => {
    @EventsHandler(BookLent)
    class Handler {
      handle() {
        throw new Error(`handler ${index}`);
      }
    }
    decorate(Handler);
    return Handler;
  });
  const seen: string[] = [];
  const Forgiving = middleware({ bus: 'event', match: [/^book\./] }, (event, next) =>
    next().catch(({ message }) => seen.push(`${event.bookId} ${message}`)),
  );
  const app = await library.start([...handlers, Forgiving]);
  await app.store.append(new BookLent('a'));
  await app.consumers.waitFor('audit', 1);
  expect(seen.sort()).toEqual(['a handler 0', 'a handler 1', 'a handler 2']);
});

it('guards a message before validation, and the result of a query after', async () => {
  const forbidden = () => Promise.reject(new DomainError('forbidden', 'No.'));
  @BusGuard({ bus: ['command', 'query'] })
  class Staff {
    check = (_message, { principal }) => (principal ? undefined : forbidden());
    checkResult = (_query, { secret }, { principal }) =>
      secret && principal !== 'head' ? forbidden() : undefined;
  }
  @BusGuard({ bus: 'command', match: [LendBooks] })
  class Habit {
    check = () => false as never;
  }
  const app = await library.start([Counter, Staff, Habit]);
  const as = (principal, send) => outcomeOf(runInContext({ principal }, send));
  const ask = (shelf) => () => app.app.get(QueryBus).execute(new GetShelf(shelf));
  const invalid = () => app.commands.execute(new RecallBook(7 as never));
  expect([await as(undefined, invalid), await as('clerk', invalid)]).toEqual([
    'forbidden',
    'invalid_input',
  ]);
  expect([
    await as(undefined, ask('open')),
    await as('clerk', ask('open')),
    await as('clerk', ask('vault')),
    await as('head', ask('vault')),
  ]).toEqual(['forbidden', 'ok', 'forbidden', 'ok']);
  const lent = await as('head', () => app.commands.execute(new LendBooks('a')));
  expect(lent.message).toContain('returned false');
});

it('commits all writes of a transactional command or none, also under a key', async () => {
  const { commands, store } = await library.start([Counter]);
  expect(await outcomeOf(commands.execute(new LendBooks('a', '\0')))).toBe('invalid_input');
  expect(await store.head()).toBe(0);
  const send = () =>
    runInContext({ idempotencyKey: 'k' }, () => commands.execute(new LendBooks('a', 'b')));
  await Promise.all([send(), send()]);
  expect(await store.head()).toBe(2);
});

it('gives stored and published events the metadata of all enrichers', async () => {
  @Injectable()
  class Branch {
    key = 'branch';
  }
  @EventEnricher({ order: 1 })
  class ByBranch {
    constructor(private readonly branch: Branch) {}
    enrich = () => ({ metadata: { [this.branch.key]: 'north' }, tags: ['branch:north'] });
  }
  @EventEnricher()
  class ByCaller {
    enrich = (_event, { principal }) => ({ metadata: { branch: 'none', desk: principal } });
  }
  const published: object[] = [];
  @EventsHandler(BookLent)
  class Listener {
    handle = (event) => published.push(recordOf(event).metadata);
  }
  const { app, store } = await library.start([Branch, ByBranch, ByCaller, Listener]);
  await runInContext({ principal: 'front' }, () => store.append(new BookLent('a')));
  const [stored] = await collect(store.read([{ tags: ['branch:north'] }]));
  expect(stored.metadata).toMatchObject({ branch: 'north', desk: 'front' });
  expect(await until(() => published[0])).toEqual(stored.metadata);

  app.get(Branch).key = '_branch';
  await expect(store.append(new BookLent('b'))).rejects.toThrow('reserved');
  app.get(Branch).key = 'actor';
  await expect(store.append(new BookLent('b'))).rejects.toThrow('which the context sets');
});

it('lists messages with their schemas, and builds validated ones from JSON', async () => {
  const registry = (await library.start([Counter])).app.get(MessageRegistry);
  expect(registry.list().map(({ kind, name }) => `${kind} ${name}`)).toEqual([
    'command lend-books',
    'command recall-book',
    'command recall-book-later',
    'query get-shelf',
  ]);
  expect(registry.list()[0].schema).toEqual({
    type: 'object',
    properties: {
      bookIds: { type: 'array', items: { type: 'string' } },
      due: { type: 'string', format: 'date-time' },
      copies: { type: 'integer', minimum: 1 },
    },
    required: ['bookIds'],
    additionalProperties: false,
  });

  const create = (payload, name = 'lend') => registry.create('command', { name, payload });
  const command = create({ bookIds: ['a'], due: '2030-01-01T01:00:00+01:00' });
  expect(command).toBeInstanceOf(LendBooks);
  expect(command).toEqual({ bookIds: ['a'], due: new Date('2030-01-01T00:00:00Z') });
  const deep = JSON.parse(`${'['.repeat(5_000)}${']'.repeat(5_000)}`);
  for (const [payload, complaint] of [
    [{}, 'bookIds'],
    [[], 'must be an object'],
    [{ bookIds: [], copies: 0 }, 'copies'],
    [{ bookIds: [], due: '2030-02-30T00:00Z' }, 'ISO 8601'],
    [{ bookIds: [], constructor: 1 }, 'not a known field'],
    [{ bookIds: deep }, 'nested more than'],
  ]) {
    expect(() => create(payload)).toThrow(complaint);
  }
  expect(() => create({}, 'get-shelf')).toThrow('No command');
});
