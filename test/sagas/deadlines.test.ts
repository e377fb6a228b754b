import { CommandHandler } from '@nestjs/cqrs';
import {
  DomainCommand,
  DomainError,
  runInContext,
  schedule,
  SYSTEM,
  unschedule,
} from '../../src/event-sourcing/index.js';
import { WriterExtensions } from '../../src/event-sourcing/store/writer/writer-extensions.js';
import { latch, outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { BookLent, BookReturned, RecallBook, useLibrary } from './fixtures/library.js';

const library = useLibrary();
const BY_HAND = { runConsumers: false };
const DAY = 86_400_000;
const recall = (id: string, ms = 0, key = id) =>
  schedule(new RecallBook(id), { key, at: library.clock.in(ms) });

describe('a deadline', () => {
  it('fires by the injected clock, once, in the context of its cause', async () => {
    const app = await library.start([], BY_HAND);
    const context = { actor: 'ada', correlationId: 'c', metadata: { branch: 'north' } };
    const { eventIds } = await runInContext(context, () =>
      app.repository.decide({}, () => [new BookLent('a'), recall('a', DAY)]),
    );
    library.clock.time += DAY - 1;
    expect(await app.scheduled.runDue()).toBe(false);
    library.clock.time += 1;
    expect([await app.scheduled.runDue(), await app.scheduled.runDue()]).toEqual([true, false]);

    expect(await app.recalls()).toMatchObject([
      { metadata: { actor: 'ada', correlationId: 'c', causationId: eventIds[0], branch: 'north' } },
    ]);
    expect(app.desk.contexts[0].principal).toBe(SYSTEM);
    // Its cancellation arrives late, twice.
    await app.store.append(unschedule('a'));
    await app.store.append(unschedule('a'));
    expect(await app.scheduled.list()).toEqual([]);
    expect(await app.recalled()).toEqual(['a']);
  });

  it('is replaced and cancelled by its key, and is stored only with its cause', async () => {
    const { store, scheduled } = await library.start([], BY_HAND);
    await store.append([recall('a', DAY, 'one'), recall('b', DAY, 'two')]);
    await Promise.all([
      store.append(recall('c', DAY, 'one')),
      store.append([recall('d', DAY, 'one'), unschedule('two')]),
      outcomeOf(store.append([new BookLent('\0'), recall('e')])),
    ]);
    const undone = store.transactional(async () => {
      await store.append([unschedule('one'), recall('f')]);
      throw new DomainError('no', 'No.');
    });
    expect(await outcomeOf(undone)).toBe('no');
    expect(await scheduled.list()).toMatchObject([{ key: 'one', payload: { bookId: 'd' } }]);
  });

  it('refuses what cannot be stored', () => {
    class Nameless {}
    expect(() => schedule(new Nameless())).toThrow('@DomainCommand');
    expect(() => recall('a', NaN)).toThrow('years 1 to 9999');
    expect(() => unschedule('')).toThrow('1 to 512');
    expect(() => schedule(new RecallBook('x'.repeat(300_000)))).toThrow('the limit is');
  });

  it.each(['unschedule', 'replace', 'cancel'])('has no effect after %s in flight', async (how) => {
    const app = await library.start([], BY_HAND);
    const gate = latch();
    app.desk.before = () => gate.opened;
    await app.store.append(recall('a'));
    const run = app.scheduled.runDue();
    await until(() => app.desk.contexts.length === 1);
    if (how === 'cancel') await app.scheduled.cancel(app.desk.contexts[0].commandId);
    else await app.store.append(how === 'replace' ? recall('b', 0, 'a') : unschedule('a'));
    gate.open();
    await run;
    expect(await app.recalled()).toEqual(how === 'replace' ? ['b'] : []);
    expect(await app.scheduled.list()).toEqual([]);
  });

  it('has no effect when its cancellation is just ahead of it in one batch', async () => {
    const app = await library.start([], BY_HAND);
    await app.store.append(recall('a'));
    const batches: number[] = [];
    app.app.get(WriterExtensions).afterCommit.push(({ writes }) => batches.push(writes));
    const gate = latch();
    const cancelled = gate.opened.then(() => app.store.append(unschedule('a')));
    app.desk.before = () => (gate.open(), gate.opened);
    await Promise.all([app.scheduled.runDue(), cancelled]);
    expect(batches).toEqual([2]);
    expect(await app.recalled()).toEqual([]);
  });

  it('does not write again when its handler fails after the write', async () => {
    const app = await library.start();
    app.desk.after = () => app.desk.contexts.length === 1 && Promise.reject(new Error('Late.'));
    await app.store.append(recall('a'));
    await until(async () => (await app.scheduled.list()).length === 0);
    expect(new Set(app.desk.contexts.map(({ commandId }) => commandId)).size).toBe(1);
    expect(app.desk.contexts).toHaveLength(2);
    expect(await app.recalled()).toEqual(['a']);
  });

  it('keeps a refusal as its outcome for the retention time', async () => {
    const app = await library.start([], BY_HAND);
    await app.store.append([new BookReturned('a'), recall('a')]);
    await app.scheduled.runDue();
    const [refused] = await app.scheduled.list();
    expect(refused).toMatchObject({ status: 'refused', code: 'already_returned', attempts: 1 });
    expect(await outcomeOf(app.scheduled.retry(refused.id))).toBe('wrong_scheduled_command_state');

    library.clock.time += 7 * DAY;
    expect(await app.scheduled.list()).toEqual([]);
    await app.store.append(recall('a'));
    await app.scheduled.runDue();
    expect(
      await app.dataSource.query(`SELECT 1 FROM ${library.schema}.stored_commands`),
    ).toHaveLength(1);
  });

  it('fails visibly after its attempts, holds up no other, and can be retried', async () => {
    const app = await library.start([], { commands: { timeoutMs: 1_000 } });
    app.desk.before = (id) => {
      if (id === 'bad') throw new Error('Jammed.');
      // Only its first attempt hangs.
      if (id === 'hung' && app.desk.contexts.length <= 3) return new Promise(() => undefined);
    };
    await app.store.append([recall('hung'), recall('bad'), recall('good')]);
    const failed = await until(async () => (await app.scheduled.list({ status: 'failed' }))[0]);
    expect(failed).toMatchObject({ key: 'bad', attempts: 3, error: 'Jammed.' });
    await until(async () => (await app.recalled()).length === 2);

    app.desk.before = () => undefined;
    await app.scheduled.retry(failed.id);
    await until(async () => (await app.scheduled.list()).length === 0);
    expect(await app.recalled()).toEqual(['good', 'hung', 'bad']);
    expect(await outcomeOf(app.scheduled.cancel('x'))).toBe('scheduled_command_not_found');
  });

  it('shares transactions when many are due', async () => {
    const app = await library.start([], BY_HAND);
    await app.store.append(range(2_000).map((n) => recall(`book-${n}`)));
    let commits = 0;
    app.app.get(WriterExtensions).afterCommit.push(() => commits++);
    await app.scheduled.runDue();
    expect(await app.recalled()).toEqual(range(2_000).map((n) => `book-${n}`));
    expect(commits).toBeLessThan(40);
  });

  it('is upcast from a former name, and left alone by a release that lacks it', async () => {
    const seen: object[] = [];
    @DomainCommand('fine-reader', {
      formerNames: ['charge-reader'],
      version: 2,
      upcasters: { 1: ({ euros }) => ({ cents: Number(euros) * 100 }) },
    })
    class FineReader {}
    @CommandHandler(FineReader)
    class Fines {
      execute = async (command: FineReader) => seen.push(command);
    }
    const old = await library.start([], BY_HAND);
    await old.store.append([recall('1'), recall('3')]);
    await old.dataSource.query(
      `UPDATE ${library.schema}.stored_commands
       SET name = 'charge-reader', version = key::int, payload = '{"euros":2}'`,
    );
    expect(await old.scheduled.runDue()).toBe(false);
    await old.stop();

    const { scheduled } = await library.start([Fines], BY_HAND);
    await scheduled.runDue();
    expect(seen).toStrictEqual([Object.assign(new FineReader(), { cents: 200 })]);
    expect(await scheduled.list()).toMatchObject([{ version: 3, attempts: 0, handled: false }]);
  });
});
