import { Transaction } from '../../src/event-sourcing/database/transaction.js';
import { runInContext } from '../../src/event-sourcing/index.js';
import { range } from '../support/toolkit.js';
import { useHostel } from './fixtures/start-hostel.js';

describe('the statements of a batch', () => {
  const hostel = useHostel();

  async function statementsFor(size: number) {
    const rooms = await Promise.all(range(size).map(() => hostel.openRoom(2)));
    // Every statement of a transaction, TypeORM's too, passes through this method.
    const prototype = Transaction.prototype as unknown as { enqueue(...args: unknown[]): unknown };
    const { enqueue } = prototype;
    const counts = new Map<unknown, number>();
    prototype.enqueue = function (...args) {
      counts.set(this, (counts.get(this) ?? 0) + 1);
      return enqueue.apply(this, args);
    };
    try {
      await hostel.inOneBatch(() =>
        rooms.map((room) =>
          runInContext({ idempotencyKey: room }, () => hostel.book(room, `guest-${room}`)),
        ),
      );
    } finally {
      prototype.enqueue = enqueue;
    }
    for (const room of rooms.slice(-1)) await hostel.expectRoom(room, { guests: 1, free: 1 });
    return Math.max(...counts.values());
  }

  it('are those of 5 commands and one more insert, however large it is', async () => {
    await statementsFor(5);
    const few = await statementsFor(5);
    expect([await statementsFor(40), await statementsFor(200)]).toEqual([few + 1, few + 1]);
  });
});
