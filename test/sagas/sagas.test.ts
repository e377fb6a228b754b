import { Injectable } from '@nestjs/common';
import { ofType, Saga } from '@nestjs/cqrs';
import { from, ignoreElements, map, merge, mergeMap, type Observable, take, tap } from 'rxjs';
import {
  Durable,
  type DurableSagaOptions,
  recordOf,
  runInContext,
  schedule,
  SYSTEM,
  unschedule,
} from '../../src/event-sourcing/index.js';
import { until } from '../support/until.js';
import { BookLent, BookReturned, RecallBook, useLibrary } from './fixtures/library.js';

type React = (events: Observable<object>) => Observable<unknown>;

const library = useLibrary();

function saga(react: React, options?: DurableSagaOptions) {
  @Injectable()
  class Recalls {
    @Saga() @Durable('recalls', options) react = react;
  }
  return Recalls;
}

const recallOnce: React = (events) =>
  events.pipe(
    ofType(BookLent),
    take(1),
    map(({ bookId }) => new RecallBook(bookId)),
  );

describe('a durable saga', () => {
  it('gets each event on its own, also those from while it was down, and passes the ids on', async () => {
    const idle = await library.start([saga(recallOnce)], { runConsumers: false });
    const { eventIds } = await runInContext({ actor: 'ada', correlationId: 'c' }, () =>
      idle.store.append([new BookLent('a'), new BookLent('b')]),
    );
    expect(idle.desk.contexts).toEqual([]);
    await idle.stop();

    const app = await library.start([saga(recallOnce)]);
    await until(async () => (await app.recalled()).length === 2);
    expect((await app.recalls()).map(({ metadata }) => metadata)).toEqual(
      eventIds.map((causationId) => ({
        actor: 'ada',
        correlationId: 'c',
        causationId,
        command: 'recall-book',
      })),
    );
    expect(await app.consumers.get('recalls')).toMatchObject({ kind: 'saga' });
  });

  it('sets and cancels deadlines, and may be asynchronous', async () => {
    const Loans = saga((events) =>
      merge(
        events.pipe(
          ofType(BookLent),
          mergeMap(async (event) => {
            const at = new Date(recordOf(event).recordedAt.getTime() + 1_000);
            return schedule(new RecallBook(event.bookId), { at, key: event.bookId });
          }),
        ),
        events.pipe(
          ofType(BookReturned),
          map(({ bookId }) => unschedule(bookId)),
        ),
      ),
    );
    const app = await library.start([Loans]);
    await app.store.append([new BookLent('a'), new BookLent('b'), new BookReturned('a')]);
    await app.consumers.waitFor('recalls', 3);
    expect(await app.scheduled.list()).toMatchObject([
      { key: 'b', dueAt: library.clock.in(1_000) },
    ]);
    library.clock.time += 1_000;
    await until(async () => (await app.recalled()).length > 0);
    expect(await app.recalled()).toEqual(['b']);
  });

  it('serves the next book when it throws for one, and when the command of another does', async () => {
    let broken = true;
    const Recalls = saga(
      (events) =>
        events.pipe(
          ofType(BookLent),
          map(({ bookId }) => {
            if (broken && bookId === 'a') throw new Error('In the saga.');
            return new RecallBook(bookId);
          }),
        ),
      { parkBy: 'book' },
    );
    const app = await library.start([Recalls]);
    app.desk.before = (id) => broken && id === 'b' && Promise.reject(new Error('In the handler.'));
    await app.store.append(['a', 'b', 'c'].map((id) => new BookLent(id)));
    await until(async () => (await app.scheduled.list({ status: 'failed' })).length === 1);
    await until(async () => (await app.consumers.parked('recalls'))[0]?.attempts === 3);
    expect(await app.recalled()).toEqual(['c']);

    broken = false;
    await app.consumers.retry('recalls');
    expect(await app.scheduled.retryFailed()).toBe(1);
    await until(async () => (await app.recalled()).length === 3);
    expect((await app.recalled()).sort()).toEqual(['a', 'b', 'c']);
  });

  it('stores none of the commands of an attempt that fails halfway', async () => {
    let attempts = 0;
    const Recalls = saga((events) =>
      events.pipe(
        ofType(BookLent),
        mergeMap(async function* () {
          yield new RecallBook(`attempt-${++attempts}`);
          if (attempts === 1) throw new Error('Halfway.');
        }),
      ),
    );
    const app = await library.start([Recalls]);
    await app.store.append(new BookLent('a'));
    await app.consumers.waitFor('recalls', 1);
    await app.scheduled.runDue();
    expect(await app.recalled()).toEqual(['attempt-2']);
  });

  it('handles the events of a branch that subscribes after an await', async () => {
    const Recalls = saga((events) =>
      merge(
        recallOnce(events),
        from(Promise.resolve()).pipe(
          mergeMap(() => events.pipe(ofType(BookReturned))),
          map(({ bookId }) => new RecallBook(`late-${bookId}`)),
        ),
      ),
    );
    const app = await library.start([Recalls]);
    await app.store.append([new BookLent('a'), new BookReturned('b')]);
    await until(async () => (await app.recalled()).length === 2);
    expect((await app.recalled()).sort()).toEqual(['a', 'late-b']);
  });

  it('is given only the events that it lists, and is not run at start-up', async () => {
    const seen: unknown[] = [];
    const watch: React = (events) => {
      seen.push('subscribed');
      return events.pipe(
        tap((event) => seen.push(event)),
        ignoreElements(),
      );
    };
    const app = await library.start([saga(watch, { events: [BookReturned] })]);
    await app.store.append([new BookLent('a'), new BookReturned('a')]);
    await app.consumers.waitFor('recalls', 2);
    expect(seen).toEqual(['subscribed', new BookReturned('a')]);
  });

  it('fails at start-up without @Saga', async () => {
    @Injectable()
    class Forgetful {
      @Durable('recalls') react = recallOnce;
    }
    await expect(library.start([Forgetful])).rejects.toThrow('also needs @Saga()');
  });
});

it('runs the commands of a saga that is not durable as SYSTEM', async () => {
  @Injectable()
  class InMemory {
    @Saga() react = recallOnce;
  }
  const app = await library.start([InMemory]);
  await runInContext({ principal: 'ada' }, () => app.store.append(new BookLent('a')));
  await until(async () => (await app.recalled()).length === 1);
  expect(app.desk.contexts[0].principal).toBe(SYSTEM);
});
