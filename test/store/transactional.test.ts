import { getRepositoryToken } from '@nestjs/typeorm';
import { collect, latch, outcomeOf } from '../support/toolkit.js';
import { NoteLeft, Occupancy } from './fixtures/hostel.js';
import { useHostel } from './fixtures/start-hostel.js';

describe('transactional', () => {
  const hostel = useHostel();
  const receipts = (room: string) =>
    hostel.dataSource.query('SELECT FROM receipts WHERE room = $1', [room]);
  beforeAll(() => hostel.dataSource.query('CREATE TABLE receipts (room text)'));

  it("commits appends and the caller's own SQL together, and returns its value", async () => {
    const room = await hostel.openRoom(2);
    const value = await hostel.store.transactional(async (manager) => {
      await hostel.book(room, 'ada');
      await manager.query('INSERT INTO receipts VALUES ($1)', [room]);
      await hostel.book(room, 'bob');
      return 'done';
    });

    expect(value).toBe('done');
    expect(await receipts(room)).toHaveLength(1);
    await hostel.expectRoom(room, { guests: 2, free: 0 });
  });

  it('reads its own writes in the log, in folds, in read models and in conditions', async () => {
    const room = await hostel.openRoom(1);
    await hostel.store.transactional(async (manager) => {
      const { position } = await hostel.book(room, 'ada');
      const condition = { failIfEventsMatch: [{ tags: [`room:${room}`] }], after: position - 1 };

      expect(await hostel.store.head()).toBe(position);
      expect(await hostel.bookings(room)).toHaveLength(1);
      expect(await manager.findOneBy(Occupancy, { roomId: room })).toMatchObject({ guests: 1 });
      expect(await outcomeOf(hostel.book(room, 'bob'))).toBe('room_full');
      expect(await outcomeOf(hostel.store.append(new NoteLeft(''), condition))).toBe(
        'append_conflict',
      );
    });
    await hostel.expectRoom(room, { guests: 1, free: 0 });
  });

  it('leaves nothing behind, in the database or the cache, when it throws', async () => {
    const room = await hostel.openRoom(1);
    const failing = hostel.store.transactional(async (manager) => {
      await hostel.book(room, 'ada');
      await outcomeOf(hostel.book(room, 'bob'));
      await manager.query('INSERT INTO receipts VALUES ($1)', [room]);
      throw new Error('Second thoughts.');
    });

    await expect(failing).rejects.toThrow('Second thoughts.');
    expect(await receipts(room)).toEqual([]);
    await hostel.expectRoom(room, { guests: 0, free: 1 });
    await hostel.book(room, 'bob');
    await hostel.expectNoGaps();
  });

  it('fails when an SQL error was swallowed inside it', async () => {
    const room = await hostel.openRoom(1);
    const failing = hostel.store.transactional(async (manager) => {
      await hostel.book(room, 'ada');
      await manager.query('SELECT 1 / 0').catch(() => {});
    });

    await expect(failing).rejects.toThrow();
    await hostel.expectRoom(room, { guests: 0, free: 1 });
  });

  it('joins the transaction that it is called in', async () => {
    const room = await hostel.openRoom(1);
    const failing = hostel.store.transactional(async () => {
      await hostel.store.transactional(() => hostel.book(room, 'ada'));
      throw new Error('Second thoughts.');
    });

    await expect(failing).rejects.toThrow('Second thoughts.');
    await hostel.expectRoom(room, { guests: 0, free: 1 });
  });

  it('keeps the rules between commands that it sends at once', async () => {
    const room = await hostel.openRoom(2);
    const outcomes = await hostel.store.transactional(() =>
      Promise.all(['a', 'b', 'c'].map((guest) => outcomeOf(hostel.book(room, guest)))),
    );

    expect(outcomes).toEqual(['ok', 'ok', 'room_full']);
    await hostel.expectRoom(room, { guests: 2, free: 0 });
  });

  it('routes an injected repository to the transaction', async () => {
    const room = await hostel.openRoom(1);
    const occupancy = hostel.app.get(getRepositoryToken(Occupancy));
    const seen = await hostel.store.transactional(async () => {
      await hostel.book(room, 'ada');
      return occupancy.findOneBy({ roomId: room });
    });
    expect(seen).toMatchObject({ guests: 1 });
  });

  it('is not inherited by work that outlives it', async () => {
    const ended = latch();
    let late!: Promise<unknown>;
    const failing = hostel.store.transactional(async () => {
      late = ended.opened.then(() => hostel.store.append(new NoteLeft('', ['late'])));
      throw new Error('Second thoughts.');
    });
    await expect(failing).rejects.toThrow('Second thoughts.');

    ended.open();
    await late;
    expect(await collect(hostel.store.read([{ tags: ['topic:late'] }]))).toHaveLength(1);
  });
});
