import { AsyncLocalStorage } from 'node:async_hooks';
import { EventBus } from '@nestjs/cqrs';
import { currentContext, recordOf, runInContext } from '../../src/event-sourcing/index.js';
import { collect, outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { BREAKS_PROJECTOR, NoteLeft } from './fixtures/hostel.js';
import { useHostel } from './fixtures/start-hostel.js';

const NOW = new Date('2030-01-02T03:04:05.678Z');
const ID_PREFIX = '00000000-0000-4000-8000-';
let idsGiven = 0;
const hostel = useHostel({
  clock: { now: () => NOW },
  ids: { next: () => ID_PREFIX + String(++idsGiven).padStart(12, '0') },
});

describe('context', () => {
  it("puts the caller's context and the command's name on the event", async () => {
    const room = await hostel.openRoom(1);
    const occurredAt = new Date('2013-10-01T00:00:00Z');
    await runInContext(
      { actor: 'ada', correlationId: 'visit', metadata: { tenant: 'north' } },
      () => runInContext({ occurredAt }, () => hostel.book(room, 'ada')),
    );

    expect((await hostel.bookings(room))[0]).toMatchObject({
      occurredAt,
      metadata: { actor: 'ada', correlationId: 'visit', command: 'book-bed', tenant: 'north' },
    });
  });

  it('gives each command a correlation id of its own when the caller has none', async () => {
    const room = await hostel.openRoom(2);
    await Promise.all([hostel.book(room, 'ada'), hostel.book(room, 'bob')]);

    const [first, second] = (await hostel.bookings(room)).map(
      ({ metadata }) => metadata.correlationId,
    );
    expect([first, second]).toEqual([expect.any(String), expect.any(String)]);
    expect(first).not.toBe(second);
  });

  it('keeps the callers of one batch apart, in decisions and in inline code', async () => {
    const tenant = new AsyncLocalStorage<string>();
    const seen: unknown[] = [];
    const note = (place: string, text: unknown) =>
      seen.push([place, text, currentContext().actor, tenant.getStore()]);
    hostel.hook.run = ({ text }) => note('inline', text);
    const callers = range(5).map((n) => `caller-${n}`);

    await hostel.inOneBatch(() =>
      callers.map((actor) =>
        tenant.run(actor, () =>
          runInContext({ actor }, () =>
            hostel.repository.decide(
              {},
              () => (note('decision', actor), new NoteLeft(actor, ['apart'])),
            ),
          ),
        ),
      ),
    );

    expect(seen).toEqual(
      ['decision', 'inline'].flatMap((place) => callers.map((c) => [place, c, c, c])),
    );
    const records = await collect(hostel.store.read([{ tags: ['topic:apart'] }]));
    expect(records.map(({ metadata }) => metadata.actor)).toEqual(callers);
  });

  it('marks what inline code appends as caused by its event', async () => {
    const room = await hostel.openRoom(1);
    hostel.hook.run = ({ guestId }) => guestId && hostel.store.append(new NoteLeft('', [room]));
    const { eventIds } = await runInContext({ correlationId: 'visit' }, () =>
      hostel.book(room, 'ada'),
    );

    const [note] = await collect(hostel.store.read([{ tags: [`topic:${room}`] }]));
    expect(note.metadata).toMatchObject({ correlationId: 'visit', causationId: eventIds[0] });
  });

  it('takes time and ids from the sources that it was given', async () => {
    const { position } = await hostel.repository.decide({}, (_, { now }) => new NoteLeft(now));

    const [record] = await collect(hostel.store.read([], { after: position - 1 }));
    expect(record).toMatchObject({ recordedAt: NOW, event: { text: NOW } });
    expect(record.id).toContain(ID_PREFIX);
  });
});

describe('the buses', () => {
  it('publish what was committed, once, in order, with its record', async () => {
    const room = await hostel.openRoom(3);
    const published: number[] = [];
    const listener = hostel.app.get(EventBus).subscribe((event: any) => {
      if (event.guestId) published.push(recordOf(event).position);
    });

    await hostel.inOneBatch(() =>
      ['', BREAKS_PROJECTOR, ''].map((wish) => outcomeOf(hostel.book(room, 'ada', wish))),
    );
    await until(() => published.length >= 2);
    listener.unsubscribe();

    expect(published).toEqual((await hostel.bookings(room)).map(({ position }) => position));
  });

  it('validate a command, whoever sends it', async () => {
    await expect(hostel.book(7 as any, 'ada')).rejects.toMatchObject({
      code: 'invalid_input',
      errors: [{ field: 'roomId' }],
    });
  });
});
