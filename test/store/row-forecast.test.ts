import { Transaction } from '../../src/event-sourcing/database/transaction.js';
import { range } from '../support/toolkit.js';
import { Occupancy } from './fixtures/hostel.js';
import { useHostel } from './fixtures/start-hostel.js';

const hostel = useHostel();

/** The loads of read-model rows and the inserts of events, in the order in which `work` sent them. */
async function loadsAndInserts(work: () => Promise<unknown>) {
  const { query } = Transaction.prototype;
  const seen: string[] = [];
  Transaction.prototype.query = function <Row>(text: string, values?: unknown[]) {
    if (/^SELECT found.*occupancy/.test(text)) seen.push('load');
    if (text.includes('"rollbook".events\n')) seen.push('insert');
    return query.call(this, text, values) as Promise<Row[]>;
  };
  await work().finally(() => (Transaction.prototype.query = query));
  return seen;
}

describe('the rows that a command has needed before', () => {
  beforeEach(async () => hostel.book(await hostel.openRoom(1), 'the-first'));

  it('are loaded once for a batch, before any of it is decided', async () => {
    const rooms = await Promise.all(range(40).map(() => hostel.openRoom(1)));
    const booking = () => hostel.inOneBatch(() => rooms.map((room) => hostel.book(room, 'ada')));

    expect(await loadsAndInserts(booking)).toEqual(['load', 'insert', 'insert']);
    for (const room of rooms) await hostel.expectRoom(room, { guests: 1, free: 0 });
  });

  it('do not hide what inline code writes past them', async () => {
    const [first, second] = [await hostel.openRoom(1), await hostel.openRoom(1)];
    hostel.hook.run = ({ roomId }, { manager }) =>
      roomId === first && manager.increment(Occupancy, { roomId: second }, 'guests', 10);

    await hostel.inOneBatch(() => [hostel.book(first, 'ada'), hostel.book(second, 'bob')]);

    const rows = hostel.dataSource.getRepository(Occupancy);
    expect(await rows.findOneBy({ roomId: second })).toMatchObject({ guests: 11 });
  });

  it.each([1, 40])('fail none of %d commands once their table is gone', async (size) => {
    const room = await hostel.openRoom(size);
    const { dataSource } = hostel;
    await dataSource.query(`UPDATE rollbook.checkpoints SET halted = 'paused';
      ALTER TABLE rollbook.occupancy_v1 RENAME TO gone`);
    try {
      await hostel.inOneBatch(() => range(size).map((n) => hostel.book(room, `guest-${n}`)));
    } finally {
      await dataSource.query(`ALTER TABLE rollbook.gone RENAME TO occupancy_v1;
        UPDATE rollbook.checkpoints SET halted = NULL`);
    }

    await hostel.openRoom(1);
    await hostel.expectRoom(room, { guests: size, free: 0 });
  });
});
