import { outcomeOf, range } from '../support/toolkit.js';
import { useHostel } from './fixtures/start-hostel.js';

const hostel = useHostel();

describe('a socket error of the application', () => {
  const refused = Object.assign(new Error('The mail server is down.'), { code: 'ECONNREFUSED' });

  it('fails only the write whose inline code threw it', async () => {
    const room = await hostel.openRoom(5);
    hostel.hook.run = ({ guestId }) => {
      if (guestId === 'guest-2') throw refused;
    };

    const outcomes = await hostel.inOneBatch(() =>
      range(5).map((n) => outcomeOf(hostel.book(room, `guest-${n}`))),
    );

    expect(outcomes).toEqual(['ok', 'ok', 'ECONNREFUSED', 'ok', 'ok']);
    await hostel.expectRoom(room, { guests: 4, free: 1 });
  });

  it('reaches the caller of transactional as it was thrown', async () => {
    await expect(hostel.store.transactional(() => Promise.reject(refused))).rejects.toBe(refused);
  });
});
