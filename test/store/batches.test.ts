import { DomainError, runInContext } from '../../src/event-sourcing/index.js';
import { collect, outcomeOf, range } from '../support/toolkit.js';
import {
  BedBooked,
  BREAKS_PROJECTOR,
  freeBeds,
  NoteLeft,
  WRITES_BAD_ROW,
} from './fixtures/hostel.js';
import { useHostel } from './fixtures/start-hostel.js';

const hostel = useHostel();
const errorOf = (work: Promise<unknown>) =>
  work.then(
    () => undefined,
    (error) => error,
  );

describe('a batch', () => {
  it('commits all that waits in one transaction, in arrival order', async () => {
    const room = await hostel.openRoom(50);
    const transactions = new Set();
    hostel.hook.run = async (_, { manager }) =>
      transactions.add((await manager.query('SELECT pg_current_xact_id()::text AS id'))[0].id);

    const results = await hostel.inOneBatch(() =>
      range(50).map((n) => hostel.store.append(new BedBooked(room, `guest-${n}`))),
    );

    expect(transactions.size).toBe(1);
    expect(results.map(({ position }) => position)).toEqual(range(50, results[0].position));
  });

  it.each([
    ['is refused', { roomId: 'no-such-room' }, { code: 'room_full' }],
    ['holds U+0000', { wish: 'a\0b' }, { code: 'invalid_input' }],
    ['holds U+0000 in a tag', { guestId: 'a\0b' }, { code: 'invalid_input' }],
    ['asks for a fold with U+0000 in its tag', { roomId: 'a\0b' }, { code: 'invalid_input' }],
    ['holds a lone surrogate', { wish: 'a\ud800b' }, { code: 'invalid_input' }],
    [
      'makes a projector throw',
      { wish: BREAKS_PROJECTOR },
      { message: expect.stringContaining('broke on culprit') },
    ],
    [
      'makes a projector write a bad row',
      { wish: WRITES_BAD_ROW },
      { message: expect.stringContaining('too long') },
    ],
  ])('commits the other 49 when one entry %s', async (_, fault, error) => {
    const room = await hostel.openRoom(50);
    const culprit = { roomId: room, guestId: 'culprit', wish: '', ...fault };

    const errors = await hostel.inOneBatch(() =>
      range(50).map((n) =>
        errorOf(
          n === 20
            ? hostel.book(culprit.roomId, culprit.guestId, culprit.wish)
            : hostel.book(room, `guest-${n}`),
        ),
      ),
    );

    expect(errors.splice(20, 1)[0]).toMatchObject(error);
    expect(errors).toEqual(Array(49).fill(undefined));
    await hostel.expectRoom(room, { guests: 49, free: 1 });
    await hostel.book(room, 'takes-the-bed-left');
    expect(await outcomeOf(hostel.book(room, 'one-too-many'))).toBe('room_full');
    await hostel.expectNoGaps();
  });

  it('stores none of the events of an append when one of them cannot be stored', async () => {
    const head = await hostel.store.head();
    const outcome = await outcomeOf(
      hostel.store.append([new NoteLeft('fine'), new NoteLeft('\0')]),
    );
    expect([outcome, await hostel.store.head()]).toEqual(['invalid_input', head]);
  });

  it('never delivers a refusal that rested on an event that was rolled back', async () => {
    const room = await hostel.openRoom(1);
    const seen: number[] = [];
    const book = (guest: string, wish?: string) =>
      hostel.repository.decide({ free: freeBeds({ room }) }, ({ free }) => {
        if (guest === 'second') seen.push(free);
        if (free === 0) throw new DomainError('room_full', 'Full.');
        return new BedBooked(room, guest, wish);
      });

    const [first, second] = await hostel.inOneBatch(() => [
      errorOf(book('first', BREAKS_PROJECTOR)),
      errorOf(book('second')),
    ]);

    expect(first.message).toContain('broke on first');
    expect(second).toBeUndefined();
    expect([seen[0], seen.at(-1)]).toEqual([0, 1]);
    await hostel.expectRoom(room, { guests: 1, free: 0 });
  });
});

describe('an idempotency key', () => {
  const keyed = (actor: string, room: string, guest: string) =>
    runInContext({ actor, idempotencyKey: room }, () => hostel.book(room, guest));

  it('gives one effect and equal answers within a batch and after it', async () => {
    const room = await hostel.openRoom(1);
    const [first, second] = await hostel.inOneBatch(() =>
      range(2).map(() => keyed('ada', room, 'ada')),
    );

    expect(second).toEqual(first);
    expect(await keyed('ada', room, 'ada')).toEqual(first);
    await hostel.expectRoom(room, { guests: 1, free: 0 });
  });

  it('refuses another request within a batch and after it', async () => {
    const room = await hostel.openRoom(5);
    const outcomes = await hostel.inOneBatch(() =>
      ['a', 'b'].map((guest) => outcomeOf(keyed('ada', room, guest))),
    );

    expect(outcomes).toEqual(['ok', 'idempotency_key_reused']);
    expect(await outcomeOf(keyed('ada', room, 'c'))).toBe('idempotency_key_reused');
    await hostel.expectRoom(room, { guests: 1, free: 4 });
  });

  it('belongs to its actor', async () => {
    const room = await hostel.openRoom(5);
    await Promise.all([keyed('ada', room, 'guest'), keyed('bob', room, 'guest')]);
    await hostel.expectRoom(room, { guests: 2, free: 3 });
  });

  it('is not used up by a request that was rolled back', async () => {
    const room = await hostel.openRoom(1);
    hostel.hook.run = () => Promise.reject(new Error('Not now.'));
    await expect(keyed('ada', room, 'ada')).rejects.toThrow('Not now.');

    delete hostel.hook.run;
    await keyed('ada', room, 'ada');
    await hostel.expectRoom(room, { guests: 1, free: 0 });
  });
});

describe('inline code', () => {
  const notesOn = (topic: string) => collect(hostel.store.read([{ tags: [`topic:${topic}`] }]));

  it('may append, and its events follow those of the batch', async () => {
    const room = await hostel.openRoom(3);
    hostel.hook.run = ({ guestId }) =>
      guestId && hostel.store.append(new NoteLeft(guestId, [room]));

    const results = await hostel.inOneBatch(() =>
      ['a', 'b', 'c'].map((guest) => hostel.book(room, guest)),
    );

    const notes = await notesOn(room);
    expect(notes.map(({ event }) => (event as NoteLeft).text)).toEqual(['a', 'b', 'c']);
    expect(notes.map(({ position }) => position)).toEqual(range(3, results[2].position + 1));
  });

  it('may decide on the events of its own batch', async () => {
    const room = await hostel.openRoom(2);
    const outcomes: string[] = [];
    hostel.hook.run = async ({ guestId }) => {
      if (guestId !== 'host') return;
      for (const friend of ['first', 'second'])
        outcomes.push(await outcomeOf(hostel.book(room, friend)));
    };

    await hostel.book(room, 'host');

    expect(outcomes).toEqual(['ok', 'room_full']);
    await hostel.expectRoom(room, { guests: 2, free: 0 });
  });

  it('takes what it appended with it when it throws', async () => {
    const room = await hostel.openRoom(2);
    hostel.hook.run = async ({ guestId }) => {
      if (guestId !== 'host') return;
      await hostel.book(room, 'friend');
      throw new Error('Second thoughts.');
    };

    await expect(hostel.book(room, 'host')).rejects.toThrow('Second thoughts.');
    await hostel.expectRoom(room, { guests: 0, free: 2 });
  });

  it('cannot turn a rollback into a success by swallowing an SQL error', async () => {
    const room = await hostel.openRoom(3);
    hostel.hook.run = ({ guestId }, { manager }) =>
      guestId === 'b' && manager.query('SELECT 1 / 0').catch(() => {});

    const errors = await hostel.inOneBatch(() =>
      ['a', 'b', 'c'].map((guest) => errorOf(hostel.book(room, guest))),
    );

    expect(errors.map(Boolean)).toEqual([false, true, false]);
    await hostel.expectRoom(room, { guests: 2, free: 1 });
  });

  it('cannot do so either when COMMIT is the next statement', async () => {
    hostel.hook.run = (_, { manager }) => manager.query('SELECT 1 / 0').catch(() => {});
    await expect(hostel.store.append(new NoteLeft('lost', ['swallowed']))).rejects.toThrow();
    expect(await notesOn('swallowed')).toEqual([]);
  });
});
