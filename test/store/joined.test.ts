import { EventBus } from '@nestjs/cqrs';
import type { EntityManager } from 'typeorm';
import { recordOf } from '../../src/event-sourcing/index.js';
import { outcomeOf } from '../support/toolkit.js';
import { NoteLeft } from './fixtures/hostel.js';
import { useHostel } from './fixtures/start-hostel.js';

describe("a transaction of the application's own", () => {
  const hostel = useHostel();
  const published: string[] = [];
  const receipts = async (room: string) =>
    (await hostel.dataSource.query('SELECT FROM receipts WHERE room = $1', [room])).length;
  const receipt = (manager: EntityManager, room: string) =>
    manager.query('INSERT INTO receipts VALUES ($1)', [room]);
  const book = (manager: EntityManager, room: string, guest: string) =>
    hostel.store.joinTransaction(manager, () => hostel.book(room, guest));

  beforeAll(async () => {
    await hostel.dataSource.query('CREATE TABLE receipts (room text)');
    hostel.app.get(EventBus).subscribe((event: any) => {
      if (event.guestId && recordOf(event)) published.push(event.guestId);
    });
  });
  beforeEach(() => void published.splice(0));

  it('commits events and read models with its rows, and publishes after the commit', async () => {
    const room = await hostel.openRoom(2);
    await hostel.dataSource.transaction(async (manager) => {
      await manager.query("SET LOCAL lock_timeout = '7s'");
      await Promise.all([book(manager, room, 'ada'), book(manager, room, 'bob')]);
      expect(await outcomeOf(book(manager, room, 'cy'))).toBe('room_full');
      await receipt(manager, room);
      expect(published).toEqual([]);
      expect(
        await manager.query(
          "SELECT current_setting('lock_timeout') AS lock, current_setting('enable_seqscan') AS scan",
        ),
      ).toEqual([{ lock: '7s', scan: 'on' }]);
    });
    expect(published).toEqual(['ada', 'bob']);
    expect(await receipts(room)).toBe(1);
    await hostel.expectRoom(room, { guests: 2, free: 0 });
  });

  it.each([
    ['throws', () => Promise.reject(new Error('Second thoughts.'))],
    [
      'has swallowed an SQL error',
      (manager: EntityManager) => outcomeOf(manager.query('SELECT 1/0')),
    ],
  ])('leaves nothing, in the cache either, when it %s', async (_, spoil) => {
    const room = await hostel.openRoom(1);
    await outcomeOf(
      hostel.dataSource.transaction(async (manager) => {
        await receipt(manager, room);
        await book(manager, room, 'ada');
        await hostel.store.joinTransaction(manager, () =>
          hostel.expectRoom(room, { guests: 1, free: 0 }),
        );
        await spoil(manager);
      }),
    );
    expect([published, await receipts(room)]).toEqual([[], 0]);
    await hostel.expectRoom(room, { guests: 0, free: 1 });
    expect(await outcomeOf(hostel.book(room, 'bob'))).toBe('ok');
    await hostel.expectNoGaps();
  });

  it('publishes only what outlived its savepoints, also when it was started by hand', async () => {
    const room = await hostel.openRoom(1);
    const runner = hostel.dataSource.createQueryRunner();
    await runner.startTransaction();
    await runner.startTransaction();
    await book(runner.manager, room, 'ada');
    await runner.rollbackTransaction();
    const failing = hostel.store.joinTransaction(runner.manager, async (manager) => {
      await receipt(manager, room);
      await book(manager, room, 'bob');
      throw new Error('Second thoughts.');
    });
    await expect(failing).rejects.toThrow('Second thoughts.');
    await book(runner.manager, room, 'cy');
    await runner.commitTransaction();
    await runner.release();

    expect([published, await receipts(room)]).toEqual([['cy'], 0]);
    await hostel.expectRoom(room, { guests: 1, free: 0 });
  });

  it.each(['REPEATABLE READ', 'SERIALIZABLE'] as const)('is refused at %s', async (level) => {
    await expect(
      hostel.dataSource.transaction(level, (manager) => book(manager, 'any', 'ada')),
    ).rejects.toThrow(`A ${level} transaction cannot be joined`);
  });

  it('must be open', async () => {
    await expect(book(hostel.dataSource.manager, 'any', 'ada')).rejects.toThrow(
      'needs the EntityManager of an open transaction',
    );
  });

  it('refuses a write beside it that would wait for its lock', async () => {
    const room = await hostel.openRoom(1);
    const transaction = hostel.dataSource.transaction(async (manager) => {
      await book(manager, room, 'ada');
      await hostel.store.append(new NoteLeft('beside'));
    });
    await expect(transaction).rejects.toThrow('Wrap it in store.joinTransaction');
    await hostel.expectRoom(room, { guests: 0, free: 1 });
  });
});
