import { Injectable } from '@nestjs/common';
import { ofType, Saga } from '@nestjs/cqrs';
import { filter, map, merge, mergeMap, type Observable, take } from 'rxjs';
import {
  Durable,
  type DurableOptions,
  recordOf,
  runInContext,
  schedule,
  SYSTEM,
  unschedule,
} from '../../src/event-sourcing/index.js';
import { eventTypesOf } from '../../src/event-sourcing/scheduling/saga-events.js';
import { until } from '../support/until.js';
import { BookLent, BookReturned, RecallBook, useLibrary } from './fixtures/library.js';

type React = (events: Observable<object>) => Observable<unknown>;

const library = useLibrary();

function saga(react: React, options?: DurableOptions) {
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

  it('reads only the types of a leading ofType, and otherwise all', () => {
    const namesOf = (react: React) => eventTypesOf(react).map(({ name }) => name);
    const all = ['book.lent', 'book.recalled', 'book.returned'];
    expect(namesOf(recallOnce)).toEqual(['book.lent']);
    expect(namesOf((events) => merge(recallOnce(events), events))).toEqual(all);
    expect(namesOf((events) => events.pipe(filter(Boolean), ofType(BookLent)))).toEqual(all);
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
