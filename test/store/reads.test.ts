import { AppendConflict, type EventQuery, runInContext } from '../../src/event-sourcing/index.js';
import { collect, outcomeOf, range } from '../support/toolkit.js';
import { BedBooked, freeBeds, NoteLeft, RoomOpened } from './fixtures/hostel.js';
import { useHostel } from './fixtures/start-hostel.js';

const SHAPES: [string, EventQuery, number[]][] = [
  ['no items', [], [1, 2, 3, 4, 5, 6]],
  ['an empty item', [{}], [1, 2, 3, 4, 5, 6]],
  ['a type', [{ types: [BedBooked] }], [3, 4, 6]],
  ['types by class and by name', [{ types: [RoomOpened, 'note.left'] }], [1, 2, 5]],
  ['a type that nothing has', [{ types: ['room.closed'] }], []],
  ['a tag', [{ tags: ['room:a'] }], [1, 3, 6]],
  ['two tags', [{ tags: ['room:a', 'guest:ada'] }], [3]],
  ['one tag twice', [{ tags: ['room:b', 'room:b'] }], [2, 4]],
  ['tags that never meet', [{ tags: ['room:a', 'room:b'] }], []],
  ['a tag full of SQL', [{ tags: [`topic:'"{,}\\%_`] }], [5]],
  ['a type and a tag', [{ types: [BedBooked], tags: ['room:a'] }], [3, 6]],
  ['metadata', [{ metadata: { floor: 1 } }], [1, 2, 3]],
  ['metadata of another type', [{ metadata: { floor: '1' } }], []],
  ['two metadata pairs', [{ metadata: { floor: 2, late: true } }], [4, 5, 6]],
  ['null in metadata', [{ metadata: { late: null } }], [1, 2, 3]],
  ['all three parts', [{ types: [BedBooked], tags: ['guest:ada'], metadata: { floor: 2 } }], [4]],
  ['items that overlap', [{ tags: ['room:a'] }, { tags: ['guest:ada'] }], [1, 3, 4, 6]],
  ['items of different shapes', [{ types: [NoteLeft] }, { metadata: { floor: 1 } }], [1, 2, 3, 5]],
];

describe('a small log', () => {
  const hostel = useHostel();
  const positions = async (...args: Parameters<typeof hostel.store.read>) =>
    (await collect(hostel.store.read(...args))).map(({ position }) => position);

  beforeAll(async () => {
    await runInContext({ metadata: { floor: 1, late: null } }, () =>
      hostel.store.append([
        new RoomOpened('a', 5),
        new RoomOpened('b', 5),
        new BedBooked('a', 'ada'),
      ]),
    );
    await runInContext({ metadata: { floor: 2, late: true } }, () =>
      hostel.store.append([
        new BedBooked('b', 'ada'),
        new NoteLeft('', [`'"{,}\\%_`]),
        new BedBooked('a', 'bob'),
      ]),
    );
  });

  describe.each(SHAPES)('queried by %s', (_, query, matches) => {
    it('is read forwards, backwards, between positions, with a limit, and counted', async () => {
      const between = matches.filter((position) => position > 2 && position < 6);
      expect({
        forwards: await positions(query),
        backwards: await positions(query, { backwards: true }),
        between: await positions(query, { after: 2, before: 6 }),
        firstTwo: await positions(query, { limit: 2 }),
        lastBefore: await positions(query, { backwards: true, after: 2, before: 6, limit: 1 }),
        count: await hostel.store.count(query),
      }).toEqual({
        forwards: matches,
        backwards: matches.toReversed(),
        between,
        firstTwo: matches.slice(0, 2),
        lastBefore: between.slice(-1),
        count: matches.length,
      });
    });
  });

  it('names the event that caused a conflict', async () => {
    const [cause] = await collect(hostel.store.read([{ tags: ['guest:bob'] }]));
    const failIfEventsMatch = [{ tags: ['room:a'] }];
    const error = await hostel.store
      .append(new NoteLeft(''), { failIfEventsMatch, after: 3 })
      .catch((thrown) => thrown);

    expect(error).toBeInstanceOf(AppendConflict);
    expect(error).toMatchObject({ position: 6, type: 'bed.booked', eventId: cause.id });
    expect(await hostel.store.head()).toBe(6);
  });

  it('gives the state of a fold at an earlier position, whatever is cached', async () => {
    const folds = { free: freeBeds({ room: 'a' }) };
    expect(await hostel.repository.state(folds)).toEqual({ free: 3 });
    expect(await hostel.repository.state(folds, { position: 3 })).toEqual({ free: 4 });
    expect(await hostel.repository.state(folds)).toEqual({ free: 3 });
  });

  it.each<[string, any, any]>([
    ['a query that is no list', { tags: ['room:a'] }, {}],
    ['a tag that is no string', [{ tags: [1] }], {}],
    ['U+0000 in a tag', [{ tags: ['room:\0'] }], {}],
    ['a misspelt part', [{ tag: ['room:a'] }], {}],
    ['a negative limit', [], { limit: -1 }],
    ['a position that is no integer', [], { after: 1.5 }],
  ])('refuses %s', async (_, query, options) => {
    expect(await outcomeOf(positions(query, options))).toBe('invalid_input');
  });
});

describe('a long log', () => {
  const hostel = useHostel();

  it('stores 20,000 events with distinct tags in one append, in numeric order', async () => {
    const notes = range(20_000, 1).map((n) => new NoteLeft(n, [`n${n}`, n % 2 ? 'odd' : 'even']));
    const { position, eventIds } = await hostel.store.append(notes);

    const records = await collect(hostel.store.read());
    expect(position).toBe(20_000);
    expect(records.map(({ id }) => id)).toEqual(eventIds);
    expect(records.map((record) => [record.position, (record.event as NoteLeft).text])).toEqual(
      range(20_000, 1).map((n) => [n, n]),
    );

    const around = [1001, 999, 1000].map((n) => ({ tags: [`topic:n${n}`] }));
    expect((await collect(hostel.store.read(around))).map((r) => r.position)).toEqual([
      999, 1000, 1001,
    ]);

    const odd = hostel.store.read([{ tags: ['topic:odd'] }], { backwards: true, limit: 7001 });
    expect((await collect(odd)).map((r) => r.position)).toEqual(
      range(7001).map((n) => 19_999 - 2 * n),
    );
  });

  it('holds no connection while a reader pauses or after it leaves', async () => {
    await hostel.store.append(range(3).map((n) => new NoteLeft(n)));
    const readers = range(30).map(() => hostel.store.read()[Symbol.asyncIterator]());
    for (const reader of readers) expect((await reader.next()).value.position).toBe(1);
    await expect(hostel.store.append(new NoteLeft('not blocked'))).resolves.toBeDefined();
    for (const reader of readers) await reader.return?.();
  });
});
